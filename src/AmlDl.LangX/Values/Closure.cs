using AmlDl.LangX.Reduction;
using AmlDl.LangX.Running;
using AmlDl.LangX.Syntax;

namespace AmlDl.LangX.Values;

/// <summary>A function with the variables that it saw when it was defined, itself among them.</summary>
internal sealed class Closure
{
    public Closure(Word name, Pattern parameters, ArraySegment<Token> body, Scope around)
    {
        Name = name;
        Parameters = parameters;
        Body = body;
        Scope = around.ForClosure().With(name, new ScriptValue(ScriptType.Closure, this));
    }

    public Word Name { get; }

    public Pattern Parameters { get; }

    /// <summary>The tokens after the opening brace, the closing one included.</summary>
    public ArraySegment<Token> Body { get; }

    public Scope Scope { get; }

    public override string ToString() => $"fun {Name}";
}
