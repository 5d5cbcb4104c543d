using AmlDl.Core.Text;
using AmlDl.Tame.Inputs;
using AmlDl.Tame.Rules;

namespace AmlDl.Tame;

/// <summary>An input of a <see cref="RulePackage"/>.</summary>
internal sealed class RuleParam(Input input, RuleSet rules)
{
    private readonly Lazy<ItemSpellings> spellings = new(() => new ItemSpellings(rules, input.Type));

    public string Name => input.Name;

    public string TypeName => input.Type.Name;

    /// <summary>"scalar", "vector" or "matrix".</summary>
    public string Shape => Value.NameOfRank(input.Rank);

    /// <summary>Whether it is a calculated value, which is given only to stand in for its calculation.</summary>
    public bool IsCalculated => input.IsCalculated;

    /// <summary>What to say when a calculated value is given.</summary>
    public string OverrideWarning => InputReader.GivenCalculation(Name);

    /// <summary>For a calculated value it is not a number, which leaves it to its calculation.</summary>
    public double Default => input.IsCalculated ? double.NaN : input.Default;

    /// <summary>Whether the package states the default, which is otherwise 0.</summary>
    public bool StatesDefault => input.StatedDefault is not null;

    /// <summary>Whether this is a switch that turns assertions off.</summary>
    public bool IsSwitch => input.IsSwitch;

    /// <summary>Where it is declared; for one that a template makes, where that is applied.</summary>
    public SourceLocation Location => input.Place.Outermost.Location;

    /// <summary>Its own element, be that inside a template.</summary>
    public SourceLocation Declaration => input.Place.Location;

    public Input Inner => input;

    /// <summary>The values of its type, if that lists them.</summary>
    public IReadOnlyList<double>? Values => input.Type.Values;

    public bool IsInteger => input.Type == Domain.Integer;

    /// <summary>The usual spellings of the items of its type.</summary>
    public IEnumerable<string> Words => ItemSpellings.WordsOf(input.Type);

    /// <summary>Whether a number is of its type, or the 0 of an unanswered question.</summary>
    public bool Accepts(double number) => input.Accepts(number);

    /// <summary>The name that its type has for a number, or else the number.</summary>
    public string NameOf(double number) => input.Type.NameOf(number);

    /// <summary>The number that a word in a table stands for, if any.</summary>
    public double? NumberOf(string word) => spellings.Value.NumberOf(word);

    /// <summary>What to write in place of a value that it does not take.</summary>
    public string WantedFor(string found) =>
        input.Type.Wanted + Spelling.Suggestion(found, input.Type.Items.Select(item => item.Name).Distinct());

    /// <summary>An error at its declaration.</summary>
    public InputException Error(string message) => input.Place.Error(message);

    /// <summary>A warning at its declaration.</summary>
    public Diagnostic Warning(string message) => input.Place.Warning(message);
}
