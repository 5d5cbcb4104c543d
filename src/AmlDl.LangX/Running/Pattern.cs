using AmlDl.Core.Text;
using AmlDl.LangX.Syntax;

namespace AmlDl.LangX.Running;

/// <summary>A name, or a product of patterns.</summary>
internal sealed class Pattern
{
    private const int PartsShown = 8;
    private const int DepthShown = 3;

    private readonly Pattern[] parts = [];

    public Pattern(Word name)
    {
        Name = name;
    }

    public Pattern(Pattern[] parts)
    {
        this.parts = parts;
    }

    public Word? Name { get; }

    /// <summary>The scope with each name bound to its part of a value.</summary>
    /// <exception cref="InputException">The value has another shape.</exception>
    public Scope Bind(ScriptValue value, Scope scope)
    {
        if (Name is not null)
        {
            return scope.With(Name, value);
        }

        Queue<(Pattern Pattern, ScriptValue Value)>? nested = null;
        var next = (Pattern: this, Value: value);
        do
        {
            var values = next.Pattern.Split(next.Value);
            for (var i = 0; i < values.Length; i++)
            {
                if (next.Pattern.parts[i].Name is { } name)
                {
                    scope = scope.With(name, values[i]);
                }
                else
                {
                    (nested ??= new()).Enqueue((next.Pattern.parts[i], values[i]));
                }
            }
        }
        while (nested is not null && nested.TryDequeue(out next));
        return scope;
    }

    public override string ToString() => Show(DepthShown);

    private ScriptValue[] Split(ScriptValue value) =>
        value.Content is ScriptValue[] values && values.Length == parts.Length
            ? values
            : throw value.Unwanted($"a product of {parts.Length} for {this}");

    private string Show(int depth) =>
        Name is not null ? Name.Text
        : depth == 0 ? "(...)"
        : $"({Phrase.List(parts.Select(part => part.Show(depth - 1)), parts.Length, PartsShown)})";
}
