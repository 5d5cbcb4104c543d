using AmlDl.Core.Text;
using AmlDl.Tame.Xml;

namespace AmlDl.Tame.Packages;

/// <summary>The names of all packages read together. A user's name hides a built-in one.</summary>
internal sealed class SymbolTable(SymbolTable? builtIn)
{
    private readonly OrderedDictionary<string, Symbol> symbols = [];

    /// <summary>The user's symbols, in order of declaration.</summary>
    public IEnumerable<Symbol> Own => symbols.Values;

    public IEnumerable<Symbol> BuiltIn => builtIn?.Own ?? [];

    /// <summary>Enters the names that <paramref name="element"/> itself declares, if any.</summary>
    public void Declare(Element element, Package package)
    {
        switch (element.Name)
        {
            case "classify":
                Add(SymbolKind.Class, element.Required("as"), element, package);
                Add(SymbolKind.Yield, Symbol.YieldOf(element), element, package);
                break;
            case "rate" or "rate-each":
                DeclareResults(element, package);
                break;
            case "extern":
                package.Externs.TryAdd(element.Required("name"), element);
                break;
            case "param" or "const" or "item" or "typedef" or "function" or "template":
                Add(KindOf(element), element.Required("name"), element, package);
                break;
        }
    }

    /// <summary>The symbol wherever it is declared.</summary>
    public Symbol? FindAnywhere(string key) => symbols.GetValueOrDefault(key) ?? builtIn?.FindAnywhere(key);

    /// <summary>The symbol, if the package declares it, imports it or has it as an extern.</summary>
    public Symbol? Find(string key, Package from) =>
        symbols.TryGetValue(key, out var symbol)
        && (from.Visible.Contains(symbol.Package) || from.Visible.Any(seen => seen.Externs.ContainsKey(key)))
            ? symbol
            : builtIn?.FindAnywhere(key);

    /// <summary>Says that a name is unknown, with the likeliest reason.</summary>
    public string Unknown(string what, string name, Func<Symbol, bool> isWanted)
    {
        var all = Own.Concat(BuiltIn);
        var hint = all.Where(symbol => symbol.Name == name).OrderByDescending(isWanted).FirstOrDefault() switch
        {
            { } hidden when isWanted(hidden) =>
                $"; it is declared at {hidden.Element.Place}, which is not imported here",
            { Kind: SymbolKind.Class } named =>
                $"; that is a class, did you mean its yield '{named.Property("yields")}'?",
            { Kind: SymbolKind.Yield } yield => $"; that is the yield of the class '{yield.Element["as"]}'",
            { } other => $"; that is a {other.Type}",
            null => Spelling.Suggestion(name, all.Where(isWanted).Select(symbol => symbol.Name)),
        };
        return $"unknown {what} '{name}'{hint}";
    }

    private static SymbolKind KindOf(Element element) => element.Name switch
    {
        "param" => SymbolKind.Param,
        "typedef" => SymbolKind.Type,
        "function" => SymbolKind.Function,
        "template" => SymbolKind.Template,
        _ => SymbolKind.Constant,
    };

    private void DeclareResults(Element rate, Package package)
    {
        if (rate["yields"] is { } yields)
        {
            Add(SymbolKind.Rate, yields, rate, package);
        }

        var open = new Stack<Element>([rate]);
        while (open.TryPop(out var element))
        {
            if (element["generates"] is { } generates)
            {
                Add(SymbolKind.Generator, generates, element, package);
            }

            element.Children.ForEach(open.Push);
        }
    }

    private void Add(SymbolKind kind, string name, Element element, Package package)
    {
        var symbol = new Symbol(kind, name, element, package);
        if (!symbols.TryAdd(symbol.Key, symbol))
        {
            var first = symbols[symbol.Key].Element.Place.Outermost;
            throw element.Place.Error($"the name '{name}' is declared twice, first at {first}");
        }
    }
}
