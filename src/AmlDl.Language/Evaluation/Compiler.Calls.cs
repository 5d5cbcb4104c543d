using AmlDl.Language.Commands;
using AmlDl.Language.Syntax;
using AmlDl.Language.Values;

namespace AmlDl.Language.Evaluation;

// Calls of functions, commands and methods.
internal sealed partial class Compiler
{
    private Code Call(Expression.Call call, long at)
    {
        var hasNamed = call.Arguments.Exists(IsNamed);
        var positional = hasNamed ? call.Arguments.FindAll(argument => !IsNamed(argument)) : call.Arguments;
        var named = hasNamed ? NamedArguments(call.Arguments.FindAll(IsNamed), at) : null;
        cost += 6;
        if (call.Callee is Expression.Member member)
        {
            return MethodCall(member, Elements([member.Owner, .. positional]), named);
        }

        var callee = Compile(call.Callee);
        var arguments = Elements(positional);

        // After N = 8, a call of N can only mean the command.
        var command = call.Callee is Expression.Name name && Vocabulary.IsCommand(name.Text)
            ? globals[name.Text].Word
            : null;
        var index = command?.Text == "T" && positional is [_, Expression.Name second] ? second.Text : null;
        return frame =>
        {
            var value = callee(frame);
            now.Position = at;
            var function = value as Function ?? (value as Word ?? command)?.Function ?? Values.Function.From(value);
            var (values, pairs) = (arguments(frame), named?.Invoke(frame));
            if (index is not null && value is not Values.Function && values is [_, long number])
            {
                values[1] = new IndexVariable(index, number);
            }

            now.Position = at;
            return function.Call(values, pairs);
        };
    }

    private static bool IsNamed(Expression argument) =>
        argument is Expression.Keyword or Expression.Starred { IsMapping: true };

    private Code MethodCall(Expression.Member member, Func<Frame, object[]> arguments, Func<Frame, Dict>? named)
    {
        var at = fileStart + member.Offset;
        cost += 4;
        return frame =>
        {
            var (values, pairs) = (arguments(frame), named?.Invoke(frame));
            now.Position = at;
            var method = globals.Methods.Find(ref values[0], member.Text);
            return method.Call(values[0] is Word ? values[1..] : values, pairs);
        };
    }

    private Code BoundMethod(Expression.Member member, long at)
    {
        var owner = Compile(member.Owner);
        cost += 8;
        return frame =>
        {
            var self = owner(frame);
            now.Position = at;
            var method = globals.Methods.Find(ref self, member.Text);
            return self is Word ? method : new Method(method, self);
        };
    }

    private Func<Frame, Dict> NamedArguments(List<Expression> keywords, long at)
    {
        var values = Each(keywords, keyword => keyword is Expression.Keyword single
            ? Pair(Fixed(single.Text), Compile(single.Value))
            : Compile(((Expression.Starred)keyword).Value));
        return frame =>
        {
            var named = new Dict(budget);
            for (var i = 0; i < values.Length; i++)
            {
                var value = values[i](frame);
                now.Position = at;
                foreach (var entry in keywords[i] is Expression.Keyword ? [value] : Entries(value))
                {
                    var pair = (Items)entry;
                    var name = Value.TextOf(pair[0]) ?? throw Value.Mismatch(pair[0], "a string as an argument's name");
                    var isNew = named.Find(name) is null;
                    named.Set(name, isNew ? pair[1] : throw new InputException($"'{name}' is given twice"));
                }
            }

            return named;
        };
    }

    private IEnumerable<object> Entries(object value) => value is Dict { IsSet: false } dict
        ? Iteration.Over(new DictView(dict, DictPart.Items), budget)
        : throw Value.Mismatch(value, "a dict after '**'");

    private sealed class Method(Function function, object self) : Function(function.Signature)
    {
        public override object Call(object[] positional, Dict? named = null) =>
            function.Call([self, .. positional], named);
    }
}
