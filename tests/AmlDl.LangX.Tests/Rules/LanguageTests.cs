namespace AmlDl.LangX.Tests.Rules;

public class LanguageTests
{
    [Theory]
    [InlineData("print (_prim_len [1; 2;] * 10);", "20")]
    [InlineData("print (1 + _prim_len (_prim_tail [1; 2;]));", "2")]
    [InlineData("print 1 print 2", "1 | 2")]
    public void A_primitive_call_is_replaced_by_its_result(string script, string printed) =>
        Assert.Equal(printed, Script.Output(script));

    [Theory]
    [InlineData("fun f(x){x+1} print (f 2*10);", "30")]
    [InlineData("fun f(x){x+1;} print (f 2*10);", "30")]
    [InlineData("print (2 * if (1) {1+2} {0} * 10);", "60")]
    [InlineData("print (2 * if (0) {0;} {1+2;} * 10);", "60")]
    [InlineData("print (2 * { let a = 1; a + 2 } * 10);", "60")]
    public void A_body_or_branch_comes_to_a_value_before_its_caller_goes_on(string script, string printed) =>
        Assert.Equal(printed, Script.Output(script));

    [Theory]
    [InlineData("fun f(x){_prim_print x; x} print (2*f 3+1);", "3 | 7")]
    [InlineData(";; print 1;;; { ; } print 2;", "1 | 2")]
    [InlineData("print (print 1; 2); print [print 3; 4; ; 5;];", "1 | 2 | 3 | [4, 5]")]
    public void A_semicolon_that_nothing_claims_is_dropped(string script, string printed) =>
        Assert.Equal(printed, Script.Output(script));

    [Theory]
    [InlineData("fun f(x){print x} f; 1; print 2;", "2")]
    [InlineData("fun f(x){ 1; 2; x } print (f 3);", "3")]
    [InlineData("if (1) { 5; } { 6; } print 1; { 7; } print 2;", "1 | 2")]
    [InlineData("fun f(x){ 5; let y = x; } f 1 print 2;", "2")]
    [InlineData("fun f(x){ if (x) { 1; } { 2; } } print (f 0);", "2")]
    public void Only_the_last_statement_of_a_block_gives_a_value(string script, string printed) =>
        Assert.Equal(printed, Script.Output(script));

    [Theory]
    [InlineData("print (([1;] == [1;]) + 1);", "2")]
    [InlineData("print ([1;] == [1;] == 1);", "1")]
    [InlineData("print (type ((1, 2) != (1, 3)));", "Num")]
    [InlineData("print (\"a\" < \"b\", Num == List Num, print == print);", "(1, 0, 1)")]
    public void Comparisons_give_a_number_whatever_they_compare(string script, string printed) =>
        Assert.Equal(printed, Script.Output(script));

    [Theory]
    [InlineData("let k = 1; fun f(x){k} fun g(k){f 0} let k = 2; print (g 3);", "1")]
    [InlineData("fun f(x){k} fun g(k){f 0} let k = 2; print (f 0, g 3, f 0);", "(2, 3, 2)")]
    [InlineData("fun even(n){if (n) {odd (n-1)} {1}} fun odd(n){if (n) {even (n-1)} {0}} print (even 9);", "0")]
    [InlineData("fun g(y){y + xs + f} let xs = 10; let f = 100; print (map (g, [1, 2]));", "[111, 112]")]
    [InlineData("let a = 1; fun f(x){ let a = x; } f 2; print a;", "1")]
    public void Closures_copy_their_variables_and_find_the_rest_in_their_callers(string script, string printed) =>
        Assert.Equal(printed, Script.Output(script));

    [Fact]
    public void A_name_is_found_in_the_nearest_caller_that_has_it_at_any_depth() => Seeded.ForAll(30, random =>
    {
        var binds = Enumerable.Range(0, 60).Select(_ => random.Next(15) == 0 ? 1 : 0).ToArray();
        var nearest = Enumerable.Range(0, 60).Select(n => Array.LastIndexOf(binds, 1, n)).ToList();
        var script = $$"""
            let binds = [{{string.Join(", ", binds)}}];
            fun down (n) {
                if (binds.n) { let k = n; } { }
                print k;
                if (n < 59) { down (n + 1); } { }
                print k;
            }
            let k = -1;
            down 0;
            """;

        Assert.Equal(string.Join(" | ", [.. nearest, .. Enumerable.Reverse(nearest)]), Script.Output(script));
    });

    [Theory]
    [InlineData("let m = [[1; 2;]; [3; 4;];]; print (m.1.0, 1.5);", "(3, 1.5)")]
    [InlineData("let m = [[1, 2], [3, 4]]; let m.1.0 = 7; print m;", "[[1, 2], [7, 4]]")]
    [InlineData("print (.5 + 2. + 1e2 + 25E-2);", "102.75")]
    public void Digits_after_an_index_dot_are_a_whole_number(string script, string printed) =>
        Assert.Equal(printed, Script.Output(script));

    [Theory]
    [InlineData("(6 / 2, -0, 0.1 + 0.2)", "(3, 0, 0.30000000000000004)")]
    [InlineData("(1e21, 1e-7, exp 1000)", "(1000000000000000000000, 1e-07, inf)")]
    [InlineData("[(1, \"a\\\"\"), (2, 'b\\n')]", "[(1, \"a\\\"\"), (2, \"b\\n\")]")]
    [InlineData("\"a # b\\tc\u001b[2J\" # comment\n", "a # b\tc\\x1b[2J")]
    [InlineData("(map, len)", "(<fun map>, <primitive len>)")]
    [InlineData("(type [(1, [\"a\"])])", "List (Product (Num, List Text))")]
    public void Values_print_as_they_are_written(string value, string printed) =>
        Assert.Equal(printed, Script.Output($"print {value};"));

    [Theory]
    [InlineData("print [1, 2]; print [1 + 2]; print [1 < 2, -3 * 2,];", "[1, 2] | [3] | [1, -6]")]
    [InlineData("let xs = [1, 2]; { let xs.0 = 5; print xs; } print xs;", "[5, 2] | [1, 2]")]
    [InlineData("if (1) { let a = 4; } { } print a;", "4")]
    [InlineData("fun f(l){l @ l} let l = [7, 8]; print (f l.3);", "8")]
    [InlineData("let (a, (b, c)) = (1, (2, 3)); let (d) = a + b; print (d, c);", "(3, 3)")]
    [InlineData("print (type (5 : Text), type (([1] : (List Text)).0));", "(Text, Text)")]
    [InlineData("let größe = 2; print (\"n=\" @ text größe);", "n=2")]
    [InlineData("5", "")]
    [InlineData("", "")]
    public void The_surface_syntax_reads_as_documented(string script, string printed) =>
        Assert.Equal(printed, Script.Output(script));

    [Theory]
    [InlineData("print (", "(", "1", ")", ");", "1")]
    [InlineData("print (", "- -", "1", "", ");", "1")]
    [InlineData("", "{", "print 1;", "}", "", "1")]
    [InlineData("", "if (1) {", "print 1;", "} {}", "", "1")]
    [InlineData("fun f ", "(a, ", "b", ")", " {1} print 1;", "1")]
    [InlineData("print (len (text ", "[", "1", "]", "));", "100001")]
    public void Nesting_fifty_thousand_deep_uses_the_heap(
        string start, string open, string middle, string close, string end, string printed)
    {
        var script = start + Script.Repeat(open, 50_000) + middle + Script.Repeat(close, 50_000) + end;

        Assert.Equal(printed, Script.Output(script));
    }

    [Theory]
    [InlineData("fun down (n) { if (n) { 1 + down (n - 1) } { 0 } } print (down 50000);", "50000")]
    [InlineData("fun down (n) { if (n) { down (n - 1) + k } { 0 } } let k = 2; print (down 50000);", "100000")]
    [InlineData("fun pairs (n) { if (n) { (n, pairs (n - 1)) } { 0 } } print (pairs 50000 == pairs 50000);", "1")]
    [InlineData("fun tree (n) { if (n) { let t = tree (n - 1); (t, t) } { 0 } } print (tree 200 == tree 200);", "1")]
    public void Deep_recursion_and_the_values_it_builds_work(string script, string printed) =>
        Assert.Equal(printed, Script.Output(script));
}
