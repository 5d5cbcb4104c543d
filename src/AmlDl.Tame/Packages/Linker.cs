using AmlDl.Core.Text;
using AmlDl.Tame.Rules;
using AmlDl.Tame.Xml;

namespace AmlDl.Tame.Packages;

/// <summary>Resolves the names of expanded packages, and orders their classifications for evaluation.</summary>
internal sealed class Linker(SymbolTable symbols, Limits limits, List<Diagnostic> warnings)
{
    private const int MostErrors = 20;

    private readonly Declarations declarations = new(symbols, limits, warnings);
    private readonly List<Diagnostic> errors = [];
    private readonly Dictionary<string, Operand> operands = [];

    public RuleSet Link(IReadOnlyList<Package> packages, PackageFiles files)
    {
        var all = symbols.Own.Concat(symbols.BuiltIn).ToList();
        ForEach(all.Where(symbol => symbol.Kind == SymbolKind.Type), type => declarations.TypeOf(type.Element));
        ForEach(symbols.Own.Where(symbol => symbol.Kind == SymbolKind.Param), Resolve);
        ForEach(all.Where(symbol => symbol.Kind is SymbolKind.Constant or SymbolKind.Yield), Resolve);

        var reader = new MatchReader(symbols, declarations, limits, warnings);
        var yields = all.FindAll(symbol => symbol.Kind == SymbolKind.Yield);
        ForEach(yields, yield => reader.ReadBody(ClassOf(yield), yield.Element, yield.Package));
        var order = EvaluationOrder.Of(yields.Select(ClassOf));
        ForEach(packages.SelectMany(package => package.Externs.Values), CheckExtern);

        var matches = order.SelectMany(classification => classification.Matches).ToList();
        for (var i = 0; i < matches.Count; i++)
        {
            matches[i].Index = i;
        }

        declarations.Inputs.ForEach(input => operands[input.Name] = input);
        var classes = symbols.Own.Where(symbol => symbol.Kind == SymbolKind.Yield).Select(ClassOf).ToList();
        var constants = matches.SelectMany(match => match.Operands).OfType<Constant>();
        var calculations = symbols.Own.Where(symbol => symbol.Kind is SymbolKind.Rate or SymbolKind.Generator);
        return new RuleSet
        {
            Files = files,
            Inputs = declarations.Inputs,
            Classes = classes,
            Order = order,
            Matches = matches,
            Terminators = classes.FindAll(named => named.Terminates),
            ShapedConstants = [.. constants.Where(constant => constant.Rank > 0).Distinct()],
            Operands = operands,
            Calculations = [.. calculations.Select(symbol => symbol.Name)],
            Warnings = warnings,
        };
    }

    private Classification ClassOf(Symbol yield) => (Classification)declarations.OperandOf(yield);

    private void Resolve(Symbol symbol) => operands.TryAdd(symbol.Name, declarations.OperandOf(symbol));

    /// <summary>Runs a stage to its end before failing, so that one run shows several mistakes.</summary>
    private void ForEach<T>(IEnumerable<T> items, Action<T> action)
    {
        foreach (var item in items.TakeWhile(_ => errors.Count < MostErrors))
        {
            try
            {
                action(item);
            }
            catch (InputException failure)
            {
                errors.AddRange(failure.Diagnostics);
            }
        }

        if (errors.Count > 0)
        {
            throw new InputException(errors);
        }
    }

    private void CheckExtern(Element promise)
    {
        var name = promise.Required("name");
        if (symbols.FindAnywhere(name) is not { } symbol)
        {
            var hint = Spelling.Suggestion(name, symbols.Own.Select(known => known.Key));
            var advice = promise["missing"] is { } missing ? $" ({missing})" : "";
            throw promise.Place.Error($"no package defines the extern '{name}'{advice}{hint}");
        }

        if (promise["type"] is { } type && type != symbol.Type)
        {
            throw promise.Place.Error($"found a {symbol.Type} '{name}' at {symbol.Element.Place}, wanted a {type}");
        }

        int? rank = symbol.Kind switch
        {
            SymbolKind.Class => operands[Symbol.YieldOf(symbol.Element)].Rank,
            SymbolKind.Yield or SymbolKind.Constant => operands[name].Rank,
            _ => symbol.HasValue ? symbol.DeclaredRank : null,
        };
        if (rank is { } found && Numbers.Plain(promise["dim"]) is { } dim && dim != found)
        {
            throw promise.Place.Error(
                $"found a {Value.NameOfRank(found)} '{name}' at {symbol.Element.Place}, wanted dim {promise["dim"]}");
        }
    }
}
