using AmlDl.Core.Text;
using AmlDl.Language.Library;
using AmlDl.Language.Syntax;
using AmlDl.Language.Values;

namespace AmlDl.Language.Commands;

/// <summary>The commands by which a program reads from outside itself.</summary>
internal sealed class Inputs(
    ExpansionSettings settings,
    Budget budget,
    Func<string, string> resolve,
    Action<string> include,
    Func<Expression, object> evaluate)
{
    private const int StepsToOpen = 20_000;

    private readonly HashSet<string> read = [];

    private IDataFiles DataFiles =>
        settings.DataFiles ?? throw new InputException("tables and TML programs cannot be read here");

    /// <summary><c>PARAM</c>: the value that was set, read as the default's type, or else the default.</summary>
    public object Parameter(string name, object fallback)
    {
        read.Add(name);
        if (!settings.Parameters.TryGetValue(name, out var text))
        {
            return fallback;
        }

        var (value, wanted) = fallback switch
        {
            bool => (Truth(text), "True or False"),
            long => (NumberText.Integer(text, 10), "an integer"),
            double => (NumberText.Float(text), "a number"),
            Items or Dict => (Collection(text, fallback), $"a {Value.TypeName(fallback)} written as in Python"),
            _ => ((object?)text, ""),
        };
        return value ?? throw new InputException($"found {Printer.Brief(text)} for --set {name}, wanted {wanted}");
    }

    public void CheckAllParametersRead(string file)
    {
        if (settings.Parameters.Count > 0 && UnreadParameters(file) is { Count: > 0 } errors)
        {
            throw new InputException(errors);
        }
    }

    public object Include(string path) => Reading(path, resolved =>
    {
        include(resolved);
        return Value.None;
    });

    public object Rows(string path) => Reading(path, resolved =>
    {
        var rows = new List<object>();
        foreach (var cells in DataFiles.Rows(resolved))
        {
            var row = new Dict(budget);
            foreach (var (column, value) in cells)
            {
                row.Set(column, value ?? Value.None);
            }

            Items.Append(rows, row, budget);
        }

        return new Items(rows);
    });

    public object Facts(string path, string relation) => Reading(path, resolved =>
    {
        var facts = new List<object>();
        foreach (var fact in DataFiles.Facts(resolved, relation))
        {
            Items.Append(facts, new Items([.. fact], isTuple: true), budget);
        }

        return new Items(Sorting.Sorted(facts, (x, y) => Precedes((Items)x, (Items)y), budget));
    });

    private static object? Truth(string text) => text.Trim().ToUpperInvariant() switch
    {
        "TRUE" or "1" or "YES" or "ON" => true,
        "FALSE" or "0" or "NO" or "OFF" => false,
        _ => null,
    };

    // A column may mix numbers and symbols, which Python would refuse to order. Numbers come first.
    private bool Precedes(Items x, Items y)
    {
        for (var i = 0; i < x.Count && i < y.Count; i++)
        {
            var order = x[i] is string == y[i] is string ? Equality.Compare(x[i], y[i], budget) : x[i] is string ? 1 : -1;
            if (order != 0)
            {
                return order < 0;
            }
        }

        return x.Count < y.Count;
    }

    /// <summary>Reads a file, and moves an error about the file as a whole to the command that named it.</summary>
    private object Reading(string path, Func<string, object> reader)
    {
        var resolved = resolve(path);
        budget.Spend(StepsToOpen);
        try
        {
            return reader(resolved);
        }
        catch (InputException failure) when (failure.Diagnostics is [{ Location: { Line: 0 } place } only])
        {
            throw new InputException($"'{place.File}': {only.Message}", cause: failure);
        }
    }

    private object? Collection(string text, object fallback)
    {
        // The brackets may be left out, which spares quoting them in a shell: --set sizes=3,4,5.
        var isDict = fallback is Dict { IsSet: false };
        var context = new ParseContext(new SourceText("--set", isDict ? text : $"[{text}\n]"), budget.Limits);
        try
        {
            if (new ProgramReader(context, budget.Cancellation).Read(int.MaxValue) is not [Statement.Effect effect])
            {
                return null;
            }

            var value = evaluate(effect.Value);
            value = value is Items { List: [Items or Dict { IsSet: true }] } outer && !isDict ? outer[0] : value;
            return fallback switch
            {
                Items items => new Items(Iteration.ToList(value, budget), items.IsTuple),
                Dict { IsSet: true } => new Dict(budget, isSet: true).Update(value),
                _ => value is Dict { IsSet: false } ? value : null,
            };
        }
        catch (InputException)
        {
            return null;
        }
    }

    private List<Diagnostic> UnreadParameters(string file)
    {
        var known = read.Count == 0 ? "" : $"; the program reads {Phrase.List(read.Order(StringComparer.Ordinal), read.Count, 10)}";
        return
        [
            .. from name in settings.Parameters.Keys.Order(StringComparer.Ordinal)
               where !read.Contains(name)
               let hint = Spelling.Suggestion(name, read) is { Length: > 0 } suggestion ? suggestion : known
               select Diagnostic.Error($"--set gives '{name}', which no PARAM reads{hint}", new SourceLocation(file)),
        ];
    }
}
