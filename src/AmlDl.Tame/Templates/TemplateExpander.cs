using AmlDl.Tame.Packages;
using AmlDl.Tame.Xml;

namespace AmlDl.Tame.Templates;

/// <summary>
/// Expands the templates of one package in place, and declares its names. The order of definitions does not matter, so
/// an application that needs a name not yet declared waits for another pass. One that lists symbols waits until
/// nothing else can go on, and so sees all that it can.
/// </summary>
internal sealed class TemplateExpander(
    Package package, SymbolTable symbols, ExpansionBudget budget, List<Diagnostic> warnings)
{
    private static readonly string[] SymbolProperties = ["name", "type", "desc", "dtype", "yields", "parent"];

    private readonly HashSet<Element> declared = [];
    private readonly HashSet<Element> finished = [];
    private Func<InputException>? firstAwaited;
    private bool mayListSymbols;
    private int applications;

    public static bool IsDeclaration(Element element) => element.Name
        is "classify" or "param" or "const" or "typedef" or "extern" or "template"
        or "rate" or "rate-each" or "function";

    public void Expand()
    {
        DeclareTemplates(package.Root);
        while (true)
        {
            var before = applications;
            firstAwaited = null;
            if (ExpandChildren(package.Root, 1))
            {
                break;
            }

            if (applications == before && mayListSymbols)
            {
                throw firstAwaited!();
            }

            mayListSymbols = applications == before;
        }

        // The program's final calculation and its metadata change no classification.
        var odd = package.Root.Children.Find(child => !IsDeclaration(child) && child.Name is not ("yield" or "meta"));
        if (odd is not null)
        {
            throw odd.Unexpected("in a package", "a declaration such as <param>, <const>, <typedef> or <classify>");
        }
    }

    private static bool IsApplication(Element element) =>
        element.Name is "apply-template" or "inline-template" or ['t', ':', ..];

    /// <summary>Declared first, so that they hide built-in templates wherever they stand.</summary>
    private void DeclareTemplates(Element parent)
    {
        parent.CheckDepth(0, budget.Limits);
        foreach (var child in parent.Children)
        {
            if (child.Name == "section")
            {
                DeclareTemplates(child);
            }
            else if (child.Name == "template" && declared.Add(child))
            {
                symbols.Declare(child, package);
            }
        }
    }

    /// <summary>Whether no application is left waiting inside <paramref name="parent"/>.</summary>
    private bool ExpandChildren(Element parent, int depth)
    {
        var expanded = new List<Element>(parent.Children.Count);
        var isFinished = ExpandAll(parent.Children, parent, expanded, depth);
        parent.Children = expanded;
        return isFinished;
    }

    private bool ExpandAll(List<Element> elements, Element parent, List<Element> output, int depth)
    {
        var isFinished = true;
        foreach (var element in elements)
        {
            element.CheckDepth(depth, budget.Limits);
            if (element.Name is "section" or "expand-sequence" or "expand-group" or "expand-barrier")
            {
                isFinished &= ExpandAll(element.Children, parent, output, depth);
            }
            else if (!IsApplication(element))
            {
                output.Add(element);
                isFinished &= Enter(element, parent, depth);
            }
            else if (Apply(element) is { } generated)
            {
                applications++;
                isFinished &= ExpandAll(generated, parent, output, depth);
            }
            else
            {
                budget.SpendRetry(element.Place);
                output.Add(element);
                isFinished = false;
            }
        }

        return isFinished;
    }

    private bool Enter(Element element, Element parent, int depth)
    {
        if ((IsDeclaration(element) || (element.Name, parent.Name) == ("item", "enum")) && declared.Add(element))
        {
            symbols.Declare(element, package);
        }

        // Calculations are not run, so the templates inside them need not be known.
        if (element.Children.Count == 0 || finished.Contains(element)
            || element.Name is "template" or "rate" or "rate-each" or "function" or "yield" or "meta")
        {
            return true;
        }

        return ExpandChildren(element, depth + 1) && finished.Add(element);
    }

    /// <summary>What an application generates, or null if it has to wait.</summary>
    private List<Element>? Apply(Element application)
    {
        application.CheckDepth(application.Generation + 1, budget.Limits, "templates applied within each other");
        if (application.Name == "inline-template")
        {
            return ApplyInline(application);
        }

        var name = application.Name == "apply-template" ? application.Required("name") : $"_{application.Name[2..]}_";
        if (symbols.Find(name, package) is not { Kind: SymbolKind.Template, Element: var template })
        {
            string Reason() => symbols.Unknown("template", name, known => known.Kind == SymbolKind.Template);
            firstAwaited ??= () => application.Place.Error($"<{application.Name}>: {Reason()}");
            return null;
        }

        var binder = new ArgumentBinder(template, application, package, symbols, budget);
        var arguments = binder.Bind();
        if (binder.Awaited is not null)
        {
            firstAwaited ??= binder.Awaited;
            return null;
        }

        var body = template.Children.Where(child => !ArgumentBinder.DeclaresArgument(child));
        var generated = new List<Element>();
        new Instantiation(application, arguments, budget, warnings).Copy(body, generated);
        return generated;
    }

    private List<Element>? ApplyInline(Element inline)
    {
        var loops = inline.Children.FindAll(child => child.Name == "for-each");
        var sets = new List<Element>();
        new Instantiation(inline, inline.Captured ?? new Arguments(null), budget, warnings)
            .Copy(loops.SelectMany(loop => loop.Children), sets);
        if (!mayListSymbols && sets.Exists(set => set.Name == "sym-set"))
        {
            return null;
        }

        var generated = new List<Element>();
        var rounds = loops.Count == 0 ? [[]] : sets.SelectMany(Rounds).ToList();
        foreach (var round in rounds)
        {
            var arguments = new Arguments(inline.Captured);
            round.ForEach(pair => arguments.Set($"@{pair.Name}@", pair.Value));
            new Instantiation(inline, arguments, budget, warnings).Copy(inline.Children.Except(loops), generated);
        }

        return generated;
    }

    private IEnumerable<List<(string Name, string Value)>> Rounds(Element set) => set.Name switch
    {
        "set" => [set.Attributes],
        "sym-set" => symbols.Own
            .Where(symbol => package.Visible.Contains(symbol.Package) && symbol.Type == (set["type"] ?? symbol.Type))
            .Where(symbol => symbol.Name.StartsWith(set["name-prefix"] ?? "", StringComparison.Ordinal))
            .Select(symbol => SymbolProperties.Select(name => ($"sym_{name}", symbol.Property(name) ?? "")).ToList()),
        _ => throw set.Unexpected("in <for-each>", "<set> or <sym-set>"),
    };
}
