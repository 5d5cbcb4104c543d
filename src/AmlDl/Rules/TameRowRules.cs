using AmlDl.Learning;
using AmlDl.Tables;
using AmlDl.Tame;

namespace AmlDl.Rules;

/// <summary>
/// A TAME package over a table. Params are columns, the target among them, and a class is allowed for a row if the row
/// with that class is valid input. The classifications that do not read the target are features.
/// </summary>
internal sealed class TameRowRules : IRowRules
{
    private readonly StoredRules stored;

    /// <exception cref="InputException">The stored rules are damaged.</exception>
    public TameRowRules(StoredRules stored, Limits limits)
    {
        this.stored = stored;
        Package = RulePackage.Load(RequireWhole(stored.Package!), stored.Version > StoredRules.FirstVersion, limits);
        Target = TargetOf(Package, stored.Target);
        Derived = FeaturesOf(Package, Target);
        var columns = new ColumnIndex(stored.Columns);
        Given =
        [
            .. Package.Inputs.Where(param => param != Target && !param.IsSwitch && columns.Find(param.Name) >= 0)
                .Select(param => (param, columns.Find(param.Name))),
        ];
        if (Derived.Count != stored.Features.Count)
        {
            throw StoredRules.Damaged();
        }
    }

    public IReadOnlyList<string> Columns => stored.Columns;

    public IReadOnlyList<string> Features => stored.Features;

    public RulePackage Package { get; }

    /// <summary>The param that takes the class; null if the rules only give features.</summary>
    public RuleParam? Target { get; }

    /// <summary>The classification behind each feature.</summary>
    public IReadOnlyList<RuleClass> Derived { get; }

    /// <summary>The params that have a column, each with its position in <see cref="Columns"/>.</summary>
    public IReadOnlyList<(RuleParam Param, int Column)> Given { get; }

    /// <exception cref="InputException">A param has no column, or a class is no value of the target param.</exception>
    public static TameRowRules Bind(RulePackage package, TableShape table, Limits limits, List<Diagnostic> warnings)
    {
        var target = TargetOf(package, table.Target);
        var columns = ColumnsOf(package, target, table, warnings);
        foreach (var label in table.Classes.Select(Cell.OfPlain))
        {
            if (target is not null && target.Read(label) is null)
            {
                throw target.Error(target.Complaint(label, table.Target));
            }
        }

        if (target is null || !package.Reading(target).Overlaps(package.Terminators))
        {
            var message = "these rules only give features; to force or exclude a class, "
                + $"match on a param '{table.Target}' in a t:assert or a terminating class";
            warnings.Add(Diagnostic.Warning(message, new SourceLocation(package.Name)));
        }

        var features = StoredRules.FreeNames(FeaturesOf(package, target).Select(named => named.Title), table.AllNames);
        var stored = new StoredRules(
            StoredRules.CalculatingVersion, table.Target, columns, features, package.ToSources());
        return new TameRowRules(stored, limits);
    }

    public IRowJudge CreateJudge(IReadOnlyList<string> classes) => new TameJudge(this, classes);

    public IEnumerable<string> WordsOf(string column) =>
        Given.Where(given => Columns[given.Column].Equals(column, StringComparison.OrdinalIgnoreCase))
            .SelectMany(given => given.Param.Words);

    public RuleLogic ToLogic(RowTests tests, IReadOnlyList<string> classes) => new TameLogic(this, tests).Of(classes);

    public string ToText() =>
        string.Join("\n\n", stored.Package!.Select(file => $"{file.Name}:\n{file.Text.TrimEnd()}"));

    /// <summary>
    /// The number of a class. A merged model may have one that the rules do not name, and so equals none.
    /// </summary>
    public double NumberOf(string label) => Target?.Read(Cell.OfPlain(label)) ?? double.MinValue;

    public byte[] ToBytes() => stored.ToBytes();

    private static RuleParam? TargetOf(RulePackage package, string column) =>
        new ColumnIndex([.. package.Inputs.Select(param => param.Name)]).Find(column) is >= 0 and var found
            ? package.Inputs[found]
            : null;

    /// <summary>
    /// The column of each param that a class depends on. Only a param that states a default may lack one. A column
    /// that is named like a calculated value stands in for the calculation.
    /// </summary>
    private static List<string> ColumnsOf(
        RulePackage package, RuleParam? target, TableShape table, List<Diagnostic> warnings)
    {
        var index = new ColumnIndex(table.Columns);
        var columns = new List<string>();
        var used = package.UsedInputs(isGiven: input => index.Find(input.Name) >= 0);
        foreach (var param in used.Where(param => param != target && !param.IsSwitch))
        {
            if (param.IsCalculated)
            {
                warnings.Add(param.Warning(param.OverrideWarning));
            }

            if (index.Find(param.Name) < 0 && param.StatesDefault)
            {
                warnings.Add(param.Warning($"there is no column '{param.Name}', so the param takes its default"));
            }
            else
            {
                columns.Add(table.Columns[index.Require(param.Name, param.Declaration)]);
            }
        }

        return [.. columns.Distinct()];
    }

    private static List<RuleClass> FeaturesOf(RulePackage package, RuleParam? target) =>
        [.. package.Classes.Where(named => named.ShouldVary).Except(target is null ? [] : package.Reading(target))];

    private static IReadOnlyList<PackageSource> RequireWhole(IReadOnlyList<PackageSource> files)
    {
        bool IsWhole(PackageSource? file) => file is not null && file.Imports.Values.All(to => (uint)to < files.Count);
        return files.Count > 0 && files.All(IsWhole) ? files : throw StoredRules.Damaged();
    }
}
