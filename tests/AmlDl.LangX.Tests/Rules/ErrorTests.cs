namespace AmlDl.LangX.Tests.Rules;

public class ErrorTests
{
    [Theory]
    [InlineData("1+2", 3, "1 +", "2", "wanted ';'")]
    [InlineData("1 2;", 3, "1", "2", "an operator or ';'")]
    [InlineData("1 + ; 2;", 5, "1 +", ";", "wanted a value")]
    [InlineData("1 + * 2;", 5, "1 +", "*", "a value before it")]
    [InlineData("[1;2];", 5, "[1;", "2]", "the last one too")]
    [InlineData("[1; \"a\";];", 5, "[1;", "\"a\";", "an item of type Num")]
    [InlineData("[] @ [1;];", 4, "[] @", "[1]", "give [] a type")]
    [InlineData("fun f(x){x} f -1;", 15, "<fun f> -", "1", "f (-1)")]
    [InlineData("print (1 + 2;", 12, "(", "3;", "wanted ')'")]
    [InlineData("(1, 2];", 6, "(", "1, 2]", "wanted ')'")]
    [InlineData("let a = 1 let b = 2;", 11, "1", "let", "wanted ';'")]
    [InlineData("{ let a = 1 }", 13, "let a =", "1 }", "';' to end")]
    [InlineData("let a = print 1; 2;", 16, "let a =", ";", "a call may have given none")]
    [InlineData("let a 5;", 7, "let a", "5;", "wanted '='")]
    [InlineData("let if = 5;", 5, "let", "if", "wanted a name")]
    [InlineData("let a = 1; a = 2;", 14, "1", "=", "'let'")]
    [InlineData("fun (x) {x}", 5, "fun", "(", "wanted a name")]
    [InlineData("fun f x {x}", 7, "fun f", "x", "parameters in parentheses")]
    [InlineData("fun f (x, 1) {x}", 11, "(x", "1", "wanted a name")]
    [InlineData("fun f (x) x", 11, "fun f (x)", "x", "body in braces")]
    [InlineData("if (1) {1} else {2}", 12, "if 1 {...}", "else", "no 'else'")]
    public void A_stuck_statement_names_its_two_terms(
        string script, int column, string left, string right, string advice)
    {
        var error = Script.Error(script);

        Assert.StartsWith($"found '{left}' and then '{right}', which do not combine; ", error.Message);
        Assert.Contains(advice, error.Message);
        Assert.Equal($"s.lx:1:{column}", $"{error.Location}");
    }

    [Theory]
    [InlineData("let size = 1; print sise;", 21, "unknown name 'sise'; did you mean 'size'?")]
    [InlineData("[1, 2].2;", 7, "found the index 2, wanted a whole number from 0 to 1")]
    [InlineData("[1, 2].(0.5);", 7, "found the index 0.5")]
    [InlineData("[].(-1);", 3, "found the index -1, but the list is empty")]
    [InlineData("[1, 2]..0;", 8, "found '.' and then '.0'")]
    [InlineData("(1, 2).0;", 7, "wanted a list to index")]
    [InlineData("let l = [1]; -l.0;", 14, "found [1] (List Num), wanted a number after '-'")]
    [InlineData("let l = [1]; let l.1 = 2;", 14, "found the index 1")]
    [InlineData("let l = [1]; let l.0 = [2];", 14, "wanted an item of type Num")]
    [InlineData("let l = [1]; print l.0;", 21, "found the start of a statement and then '.0'")]
    [InlineData("(5 : (List Num)).0;", 17, "found 5 (List Num), wanted a list")]
    [InlineData("_prim_len 5;", 1, "wrong argument to len (list): found 5 (Num), wanted a list")]
    [InlineData("_prim_tail [];", 1, "wanted a list with an item")]
    [InlineData("range 5;", 1, "wrong argument to range (from, to): found 5 (Num), wanted a product of 2")]
    [InlineData("fun f (a, b) {a} f (1, 2, 3);", 18, "wanted a product of 2 for (a, b)")]
    [InlineData("fun f () {1}", 7, "every function takes one argument")]
    [InlineData("if ([1]) {1} {2}", 4, "wanted a number as the condition")]
    [InlineData("1 / (2 - 2);", 3, "division by 0")]
    [InlineData("\"a\" + \"b\";", 5, "'@' joins")]
    [InlineData("List Num Num;", 6, "too many arguments for the type List")]
    [InlineData("fail (\"no \" @ text 5);", 1, "no 5")]
    [InlineData("fun f (x) { x", 11, "'{' that is never closed")]
    [InlineData("{ print 1;", 1, "the end of the script, wanted '}'")]
    [InlineData("}", 1, "wanted a bracket of its kind to be open")]
    [InlineData("print \"abc;\n\";", 7, "a text that is never closed")]
    [InlineData("print \"c:\\data\";", 10, "unknown escape")]
    [InlineData("print “a”;", 7, "wanted a straight quote")]
    [InlineData("print 2x;", 8, "straight after a number")]
    [InlineData("print 1e999;", 7, "too large")]
    public void Bad_input_is_refused_at_its_place(string script, int column, string message)
    {
        var error = Script.Error(script);

        Assert.Contains(message, error.Message);
        Assert.Equal($"s.lx:1:{column}", $"{error.Location}");
    }

    [Fact]
    public void The_script_stops_at_the_statement_that_cannot_reduce()
    {
        var output = new StringWriter();

        Assert.Throws<InputException>(() => new ScriptRunner(output).Run("print 1;\n(2 +);\nprint 3;"));

        Assert.Equal("1\n", output.ToString());
    }

    [Fact]
    public void An_error_lists_the_calls_that_led_to_it()
    {
        var error = Script.Error("""
            fun last (xs, n) { if (n) { last (xs, n - 1) } { xs.3 } }
            fun trial (x) { last ([x], 4) }
            map (trial, [1, 2, 3]);
            """);

        string[] stack =
        [
            "in last, called at s.lx:1:29 (4 times)",
            "in last, called at s.lx:2:17",
            "in trial, called by the prelude",
            "in map, called at s.lx:3:1",
        ];
        Assert.Equal("s.lx:1:52", $"{error.Location}");
        Assert.Equal(stack, error.Notes);
    }

    [Fact]
    public void An_error_inside_the_prelude_stands_at_the_call_that_the_script_made() =>
        Assert.Equal("s.lx:2:3", $"{Script.Error("let a = 1;\n  sum [\"a\"];").Location}");

    [Fact]
    public void Endless_recursion_meets_the_depth_limit_with_a_short_stack()
    {
        var limits = new Limits { MaxScriptDepth = 10_000 };

        var failure = Assert.Throws<LimitException>(() => Script.Output("fun f(n){g n} fun g(n){f n} f 0;", limits));

        var error = Assert.Single(failure.Diagnostics);
        Assert.Contains("10,000 nested calls; raise it with --max-depth", error.Message);
        Assert.Equal(16, error.Notes.Count);
        Assert.Equal("... 9,985 more calls", error.Notes[10]);
    }

    [Theory]
    [InlineData("fun f(n){ if (n) { f (n-1) + f (n-1) } {1} } f 50;", "--max-steps")]
    [InlineData("fun f(xs){ f (xs @ xs) } f [1];", "items in a list")]
    [InlineData("range (0, 2e9);", "items in a list")]
    [InlineData("fun f(s){ f (s @ s) } f \"a\";", "characters in a text")]
    [InlineData("fun f(t, n){ if (n) { f ((t, t), n-1) } {t} } print (f (1, 99));", "characters in a text")]
    public void A_script_that_outgrows_a_limit_is_stopped(string script, string limit)
    {
        var limits = new Limits { MaxSteps = 10_000, MaxConstants = 1000, MaxSourceBytes = 1000 };

        var error = Assert.Single(Assert.Throws<LimitException>(() => Script.Output(script, limits)).Diagnostics);

        Assert.Contains(limit, error.Message);
        Assert.Equal(1, error.Location.Line);
    }

    [Fact]
    public void Any_string_of_tokens_runs_or_fails_with_a_placed_error()
    {
        string[] pieces =
        [
            .. "( ) [ ] { } ; , . : = + - * @ == < let fun if x f xs 0 1 'a' Num List len print map".Split(' '),
            "[]", "(x)", "{x}", "{}", "(1, 2)", ".0", "let (x, f) =", "if (x)", "fun f (x)",
        ];
        var limits = new Limits { MaxSteps = 1000 };
        var finished = 0;
        Seeded.ForAll(800, random =>
        {
            var tokens = string.Join(' ', random.GetItems(pieces, random.Next(1, 7)));
            var script = "let x = 1; let xs = [1, 2]; fun f (x) { x } " + tokens;
            try
            {
                Script.Output(script + (random.Next(2) == 0 ? ";" : ""), limits);
                finished++;
            }
            catch (AmlException failure)
            {
                Assert.True(failure.Diagnostics[0].Location.Column > 0);
            }
        });

        Assert.InRange(finished, 10, 700);
    }
}
