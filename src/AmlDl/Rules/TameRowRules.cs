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
        var read = rules.Matches.SelectMany(match => match.Operands).ToHashSet();
        var index = new ColumnIndex(table.Columns);
        var columns = new List<string>();
        foreach (var input in rules.Inputs.Where(input => input != target && !input.IsSwitch && read.Contains(input)))
        {
            if (index.Find(input.Name) < 0 && input.StatedDefault is not null)
            {
                warnings.Add(input.Place.Warning($"there is no column '{input.Name}', so the param takes its default"));
                continue;
            }

            columns.Add(table.Columns[index.Require(input.Name, input.Place.Location)]);
        }

        if (!rules.Terminators.Any(Readings(rules, target).Contains))
        {
            var advice = $"to force or exclude a class, match on a param '{table.Target}' in a t:assert or a terminating class";
            warnings.Add(Diagnostic.Warning($"these rules only give features; {advice}", new(rules.Files.Root.Name)));
        }

        var reader = target is null ? null : new CellReader(rules, target);
        foreach (var label in table.Classes.Select(TableShape.CellOf).Where(label => reader is not null && reader.Read(label) is null))
        {
            throw target!.Place.Error(reader!.Complaint(label, table.Target));
        }

        var features = StoredRules.FreeNames(FeaturesOf(rules, target).Select(named => named.Title), table.AllNames);
        var stored = new StoredRules(StoredRules.CurrentVersion, table.Target, [.. columns.Distinct()], features, Pack(rules.Files));
        return new TameRowRules(stored, limits);
    }

    public IRowJudge CreateJudge(IReadOnlyList<string> classes) => new TameJudge(this, classes);

    public byte[] ToBytes() => stored.ToBytes();

    private static Input? TargetOf(RuleSet rules, string column) =>
        new ColumnIndex([.. rules.Inputs.Select(input => input.Name)]).Find(column) is >= 0 and var found
            ? rules.Inputs[found]
            : null;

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
        return [.. rules.Classes.Where(named => !named.ChecksInput && named.Matches.Count > 0 && !readings.Contains(named))];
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
        if (files.Count == 0 || files.Any(file => file is null || file.Imports.Values.Any(to => (uint)to >= files.Count)))
        {
            throw StoredRules.Damaged();
        }

        var sources = files.Select(file => new SourceText(file.Name, file.Text)).ToList();
        var imports = files.SelectMany((file, from) =>
            file.Imports.Select(import => (sources[from], import.Key, sources[import.Value])));
        return new PackageFiles(sources[0], imports);
    }
}
