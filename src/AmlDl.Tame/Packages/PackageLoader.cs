using AmlDl.Core.Text;
using AmlDl.Tame.Rules;
using AmlDl.Tame.Templates;
using AmlDl.Tame.Xml;

namespace AmlDl.Tame.Packages;

/// <summary>Reads a package after its imports, expands the templates of each, and links them into a rule set.</summary>
internal sealed class PackageLoader(PackageFiles files, Limits limits, CancellationToken cancellation)
{
    // The packages of TAME's core library for which BuiltIn.xml stands in, even where a copy is at hand.
    private static readonly string[] Replaced = ["base", "state", "cmatch", "assert", "param", "ui", "insurance"];
    private static readonly Lazy<SymbolTable> BuiltIn = new(ReadBuiltIn);

    private readonly SymbolTable symbols = new(BuiltIn.Value);
    private readonly List<Diagnostic> warnings = [];
    private readonly Dictionary<SourceText, Package> loaded = [];
    private readonly List<Package> packages = [];
    private readonly List<SourceText> importing = [];
    private readonly ExpansionBudget budget = new(limits, cancellation);

    /// <summary>The text of the built-in package.</summary>
    public static SourceText BuiltInSource { get; } = ReadBuiltInSource();

    public RuleSet Load()
    {
        Load(new Package(ElementReader.Read(files.Root, limits)));
        return new Linker(symbols, limits, warnings).Link(packages, files);
    }

    private static SourceText ReadBuiltInSource()
    {
        using var reader = new StreamReader(typeof(PackageLoader).Assembly.GetManifestResourceStream("BuiltIn.xml")!);
        return new SourceText("(built in)", reader.ReadToEnd());
    }

    private static SymbolTable ReadBuiltIn()
    {
        var table = new SymbolTable(null);
        var package = new Package(ElementReader.Read(BuiltInSource, Limits.Default));
        new TemplateExpander(package, table, new ExpansionBudget(Limits.Default, CancellationToken.None), []).Expand();
        return table;
    }

    private void Load(Package package)
    {
        var source = package.Root.Place.Source;
        importing.Add(source);
        ImportAll(package.Root, package);
        importing.Remove(source);
        new TemplateExpander(package, symbols, budget, warnings).Expand();
        loaded.Add(source, package);
        packages.Add(package);
    }

    private void ImportAll(Element parent, Package package)
    {
        parent.CheckDepth(importing.Count, limits, "nested imports");
        foreach (var child in parent.Children)
        {
            if (child.Name == "section")
            {
                ImportAll(child, package);
            }
            else if (child.Name == "import" && Import(child) is { } imported)
            {
                package.Import(imported, child.Flag("export"));
            }
        }

        parent.Children.RemoveAll(child => child.Name == "import");
    }

    /// <summary>The package that an import names; null for one of the core library that is built in.</summary>
    private Package? Import(Element import)
    {
        var path = import.Required("package");
        var steps = path.Split('/');
        if (files.Find(import.Place.Source, path) is not { } source)
        {
            var hint = path.EndsWith(".xml", StringComparison.OrdinalIgnoreCase) ? "; leave out the extension" : "";
            return steps.Contains("core") || steps[^1] is "base" or "cmatch"
                ? null
                : throw import.Place.Error($"cannot find the package '{path}': there is no file {path}.xml{hint}");
        }

        if (importing.Contains(source))
        {
            var cycle = importing.SkipWhile(file => file != source).Append(source).Select(file => file.Name);
            throw import.Place.Error($"packages import each other in a cycle: {string.Join(" -> ", cycle)}");
        }

        if (!loaded.TryGetValue(source, out var package))
        {
            package = new Package(ElementReader.Read(source, limits));
            if (package.Root.Flag("core") && Replaced.Contains(steps[^1]))
            {
                return null;
            }

            if (package.IsProgram)
            {
                throw import.Place.Error($"found that '{path}' is a program, wanted a package to import");
            }

            Load(package);
        }

        return package;
    }
}
