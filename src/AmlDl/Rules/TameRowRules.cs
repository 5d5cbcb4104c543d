using AmlDl.Core.Text;
using AmlDl.Learning.Prediction;
using AmlDl.Learning.Tables;
using AmlDl.Tame.Duples;
using AmlDl.Tame.Packages;
using AmlDl.Tame.Rules;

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
        Rules = RuleSet.Load(Unpack(stored.Package!), limits);
        Encoding = new Lazy<RuleEncoding>(() => RuleEncoding.ForData(Rules, limits));
        Target = TargetOf(Rules, stored.Target) is { } target ? new CellReader(Rules, target) : null;
        Derived = FeaturesOf(Rules, Target?.Input);
        var columns = new ColumnIndex(stored.Columns);
        Readers =
        [
            .. Rules.Inputs.Where(input => input != Target?.Input && !input.IsSwitch && columns.Find(input.Name) >= 0)
                .Select(input => (new CellReader(Rules, input), columns.Find(input.Name))),
        ];
        if (Derived.Count != stored.Features.Count)
        {
            throw StoredRules.Damaged();
        }
    }

    public IReadOnlyList<string> Columns => stored.Columns;

    public IReadOnlyList<string> Features => stored.Features;

    public RuleSet Rules { get; }

    /// <summary>Made when a proof is first wanted.</summary>
    public Lazy<RuleEncoding> Encoding { get; }

    /// <summary>Reads a class as the target param's number; null if the rules only give features.</summary>
    public CellReader? Target { get; }

    /// <summary>The classification behind each feature.</summary>
    public IReadOnlyList<Classification> Derived { get; }

    /// <summary>The params that have a column, each with its position in <see cref="Columns"/>.</summary>
    public IReadOnlyList<(CellReader Reader, int Column)> Readers { get; }

    /// <exception cref="InputException">A param has no column, or a class is no value of the target param.</exception>
    public static TameRowRules Bind(RuleSet rules, TableShape table, Limits limits, List<Diagnostic> warnings)
    {
        var target = TargetOf(rules, table.Target);
        var columns = ColumnsOf(rules, target, table, warnings);
        if (target is not null)
        {
            var reader = new CellReader(rules, target);
            if (table.Classes.FirstOrDefault(label => reader.Read(TableShape.CellOf(label)) is null) is { } stranger)
            {
                throw target.Place.Error(reader.Complaint(TableShape.CellOf(stranger), table.Target));
            }
        }

        if (!rules.Terminators.Any(Readings(rules, target).Contains))
        {
            var message = "these rules only give features; to force or exclude a class, "
                + $"match on a param '{table.Target}' in a t:assert or a terminating class";
            warnings.Add(Diagnostic.Warning(message, new SourceLocation(rules.Files.Root.Name)));
        }

        var features = StoredRules.FreeNames(FeaturesOf(rules, target).Select(named => named.Title), table.AllNames);
        var stored = new StoredRules(StoredRules.CurrentVersion, table.Target, columns, features, Pack(rules.Files));
        return new TameRowRules(stored, limits);
    }

    public IRowJudge CreateJudge(IReadOnlyList<string> classes) => new TameJudge(this, classes);

    public byte[] ToBytes() => stored.ToBytes();

    private static Input? TargetOf(RuleSet rules, string column) =>
        new ColumnIndex([.. rules.Inputs.Select(input => input.Name)]).Find(column) is >= 0 and var found
            ? rules.Inputs[found]
            : null;

    /// <summary>The column of each param that a match reads. Only a param that states a default may lack one.</summary>
    private static List<string> ColumnsOf(RuleSet rules, Input? target, TableShape table, List<Diagnostic> warnings)
    {
        var read = rules.Matches.SelectMany(match => match.Operands).ToHashSet();
        var index = new ColumnIndex(table.Columns);
        var columns = new List<string>();
        foreach (var input in rules.Inputs.Where(input => input != target && !input.IsSwitch && read.Contains(input)))
        {
            if (index.Find(input.Name) < 0 && input.StatedDefault is not null)
            {
                warnings.Add(input.Place.Warning($"there is no column '{input.Name}', so the param takes its default"));
            }
            else
            {
                columns.Add(table.Columns[index.Require(input.Name, input.Place.Location)]);
            }
        }

        return [.. columns.Distinct()];
    }

    /// <summary>The classifications that depend on an input.</summary>
    private static HashSet<Operand> Readings(RuleSet rules, Input? input)
    {
        HashSet<Operand> readings = input is null ? [] : [input];
        foreach (var classification in rules.Order)
        {
            if (classification.Matches.Exists(match => match.Operands.Any(readings.Contains)))
            {
                readings.Add(classification);
            }
        }

        return readings;
    }

    private static List<Classification> FeaturesOf(RuleSet rules, Input? target)
    {
        var readings = Readings(rules, target);
        return [.. rules.Classes.Where(named => named.ShouldVary && !readings.Contains(named))];
    }

    private static List<StoredFile> Pack(PackageFiles files)
    {
        List<SourceText> sources = [.. files.Imports.Select(import => import.To).Prepend(files.Root).Distinct()];
        var folder = Path.GetDirectoryName(Path.GetFullPath(files.Root.Name))!;
        return sources.ConvertAll(source => new StoredFile(
            Path.GetRelativePath(folder, source.Name).Replace('\\', '/'),
            source.Text,
            files.Imports.Where(import => import.From == source)
                .ToDictionary(import => import.Package, import => sources.IndexOf(import.To))));
    }

    private static PackageFiles Unpack(IReadOnlyList<StoredFile> files)
    {
        bool IsWhole(StoredFile? file) => file is not null && file.Imports.Values.All(to => (uint)to < files.Count);
        if (files.Count == 0 || !files.All(IsWhole))
        {
            throw StoredRules.Damaged();
        }

        var sources = files.Select(file => new SourceText(file.Name, file.Text)).ToList();
        var imports = files.SelectMany((file, from) =>
            file.Imports.Select(import => (sources[from], import.Key, sources[import.Value])));
        return new PackageFiles(sources[0], imports);
    }
}
