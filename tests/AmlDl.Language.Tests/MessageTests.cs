namespace AmlDl.Language.Tests;

public sealed class MessageTests
{
    private const string Start = "C('a'); C('b'); CV('v', 2); mode = 1; import math, random\n";

    /// <summary>Each line has '§' before the place that its error must point at.</summary>
    [Theory]
    [InlineData("INC('a', §'c')", "unknown name 'c'")]
    [InlineData("INC(§c, 'a')", "unknown name 'c'")]
    [InlineData("INC('a', M('b', ['a', §'c']))", "unknown name 'c'")]
    [InlineData("INC(right=§'c', left='a')", "unknown name 'c'")]
    [InlineData("M('a', §*['b', 'c'])", "unknown name 'c'")]
    [InlineData("EXC('a', §3)", "found the integer 3")]
    [InlineData("INC('a', §[])", "the right side is empty")]
    [InlineData("F('v', §[1, 2][1])", "index 2 is out of range")]
    [InlineData("CV('w', §'two')", "'length' of CV")]
    [InlineData("CV(§'a', 2)", "already a constant")]
    [InlineData("SOME('v', §2)", "a probability")]
    [InlineData("SOLVE('a', §'v')", "no complement")]
    [InlineData("range(0, 5, §0)", "other than zero")]
    [InlineData("range(1, §mdoe)", "did you mean 'mode'?")]
    [InlineData("x = 2 * §mdoe", "did you mean 'mode'?")]
    [InlineData("x = [1][§mdoe]", "did you mean 'mode'?")]
    [InlineData("sorted([], §revers=True)", "did you mean 'reverse'?")]
    [InlineData("'a'.center(3, §'xy')", "one character")]
    [InlineData("set.union(§[1], {2})", "wanted a set")]
    [InlineData("pow(§2, -1, 4)", "an inverse modulo 4")]
    [InlineData("math.log(2, §0)", "real and finite")]
    [InlineData("random.sample([1], §2)", "at most 1")]
    [InlineData("random.choice(§[])", "nothing to draw")]
    [InlineData("C('a', §'b')", "write C('a'); C('b')")]
    [InlineData("INC('a', 'b', §'c')", "INC('a', M('b', 'c'))")]
    [InlineData("if §mdoe == 'strict': pass", "did you mean 'mode'?")]
    [InlineData("if 2 != §mdoe: pass", "did you mean 'mode'?")]
    [InlineData("if §mdoe in ('x', 'y'): pass", "did you mean 'mode'?")]
    [InlineData("§raise ValueError('too', 1)", "the program raises ValueError: too, 1")]
    [InlineData("§raise NotImplementedError", "the program raises NotImplementedError")]
    [InlineData("with §mode: pass", "a Descriptor()")]
    [InlineData("from math import §sqr", "did you mean 'sqrt'?")]
    [InlineData("from aml.amldl import §INK", "did you mean 'INC'?")]
    [InlineData("Descriptor().§REGOIN = 1", "only the REGION")]
    [InlineData("Descriptor().§REGION = -1", "an integer from 0")]
    [InlineData("INC('a', 'b').§treatAsHypothesis = True", "ASSUME(left, right)")]
    [InlineData("print(F('v').§const)", "a constant before '.const'")]
    public void An_error_points_at_its_cause(string line, string message)
    {
        var error = Programs.Error(Start + line.Replace("§", "", StringComparison.Ordinal));

        Assert.Contains(message, error.Message, StringComparison.Ordinal);
        Assert.Equal((2, line.IndexOf('§') + 1), (error.Location!.Line, error.Location.Column));
    }

    [Theory]
    [InlineData("ATMOST(1, {'on[0]': 2, 'on[1]': §2.5})", "a whole number as the weight of 'on[1]'")]
    [InlineData("ATMOST(1, {'on[0]': §'2'})", "a whole number as the weight of 'on[0]'")]
    [InlineData("ATMOST(1, §{c: 1 / 3 for c in F('on')})", "a whole number as the weight of 'on[0]'")]
    [InlineData("ATMOST(1, §{'on[0]': math.nan})", "a whole number")]
    [InlineData("ATLEAST(1, {'on[0]': §1e30})", "the weight of 'on[0]' overflows")]
    [InlineData("ATLEAST(1, {'on[0]': 9223372036854775807, 'on[1]': §2})", "the weight of 'on[1]' overflows")]
    [InlineData("ATLEAST(1, §{'on[0]': -2 ** 62, 'on[1]': -2 ** 62})", "the weight of 'on[1]' overflows")]
    [InlineData("EXACTLY(§1.5, 'on')", "a whole number of 64 bits as 'k' of EXACTLY")]
    [InlineData("EXACTLY(§'on', 1)", "as 'k' of EXACTLY")]
    [InlineData("ATMOST(1, ['on', §'a'])", "'a' has no complement")]
    [InlineData("ATMOST(1, {'on[0]': 1, §'a': 2})", "'a' has no complement")]
    [InlineData("ATMOST(1, {§'on': 2})", "one constant as the key")]
    [InlineData("ATMOST(1, 'on[0]', §'on[1]')", "put the picks in one list")]
    [InlineData("SOLVE('a', 'on', minimize={'on[0]': §0.5})", "a whole number as the weight")]
    [InlineData("SOLVE('a', 'on', maximize=['on', §'b'])", "'b' has no complement")]
    [InlineData("SOLVE('a', 'on', minimize='on', §maximize='on')", "wanted one of them")]
    [InlineData("SOLVE('a', 'on', §minimise='on')", "did you mean 'minimize'?")]
    [InlineData("SOLVE('a', 'on[0]', minimize=§'off')", "minimize counts 'off[1]', but neither")]
    [InlineData("SOLVE('a', 'on[0]', where=§[ATMOST(1, 'on')])", "the ATMOST of test.aml:2 counts 'on[1]'")]
    [InlineData("WHY('a', 'on', where=[ATMOST(1, 'on'), §'b'])", "wanted a count made by ATMOST")]
    [InlineData("SOLUTIONS('a', 'on', where=§[INC('a', 'b')])", "a duple holds as soon as it is stated")]
    [InlineData("SOLUTIONS('a', 'on', §[ATMOST(1, 'on')])", "'limit' of SOLUTIONS")]
    [InlineData("INC('a', §ATMOST(1, 'on'))", "found a count")]
    public void An_error_in_a_count_or_a_cost_points_at_its_cause(string line, string message) =>
        An_error_points_at_its_cause("CMP(CV('on', 2), CV('off', 2)); " + line, message);

    [Fact]
    public void An_error_in_a_function_stays_there_although_an_argument_has_the_same_value() =>
        Assert.Equal(1, Programs.Error("def f(k): return [][k]\nf(0)").Location!.Line);

    [Fact]
    public void Warnings_end_after_a_hundred()
    {
        var warnings = Programs.Run(string.Concat(Enumerable.Repeat("1 + 1\n", 300))).Warnings;

        Assert.Equal(101, warnings.Count);
        Assert.Contains("too many warnings", warnings[^1].Message, StringComparison.Ordinal);
    }
}
