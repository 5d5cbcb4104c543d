using AmlDl.Core.Text;
using AmlDl.Language.Commands;
using AmlDl.Language.Library;
using AmlDl.Language.Syntax;
using AmlDl.Language.Values;

namespace AmlDl.Language.Evaluation;

/// <summary>What a word can mean outside any function: a variable, a declared name, a command or a built-in.</summary>
internal sealed class Globals(Declarations declarations, Func<string, Function?> findFunction, Budget budget)
    : IWordScope
{
    private readonly Dictionary<string, Global> variables = [];

    public Methods Methods => field ??= new Methods(budget);

    public Global this[string name] =>
        variables.TryGetValue(name, out var global) ? global : variables[name] = new Global(new Word(name, this));

    public object Declared(string name) => declarations.Get(name);

    public object MeaningOf(string word)
    {
        if (declarations.Find(word) is { } declared)
        {
            return declared;
        }

        if (this[word].IsAssigned)
        {
            throw new InputException($"'{word}' is used before it has a value here");
        }

        var known = AssignedNames().Concat(["True", "False", "None"]).Concat(declarations.Names);
        var suggestion = Spelling.Suggestion(word, known);
        throw new InputException(Vocabulary.Refusal(word) ?? $"'{word}' is not defined{suggestion}");
    }

    public Function FunctionOf(string word) => findFunction(word) ?? throw NoFunction(word);

    private InputException NoFunction(string word)
    {
        var upper = word.ToUpperInvariant();
        if (this[word].IsAssigned)
        {
            return new InputException($"'{word}' is called before it is defined");
        }

        if (Vocabulary.IsCommand(upper))
        {
            return new InputException($"unknown function '{word}'; commands are upper case: {upper}");
        }

        if (Builtins.IsLeftOut(word))
        {
            return new InputException($"Python's '{word}' is not supported");
        }

        var known = AssignedNames().Concat(Vocabulary.Commands).Concat(Builtins.Names);
        return new InputException($"unknown function '{word}'{Spelling.Suggestion(word, known)}");
    }

    private IEnumerable<string> AssignedNames() =>
        variables.Values.Where(global => global.IsAssigned).Select(global => global.Word.Text);
}
