namespace AmlDl.Tests.Proving;

/// <summary>Random rules over the columns of a <see cref="SmallModel"/>.</summary>
internal static class RandomRules
{
    public static string Of(Random random, Shape language, string[] classes) =>
        language == Shape.TameRules ? Package(random, classes) : Program(random, classes);

    private static T OneOf<T>(this Random random, params T[] items) => items[random.Next(items.Length)];

    private static string Package(Random random, string[] classes)
    {
        var yields = new List<string>();
        string Match() => random.Next(yields.Count > 0 ? 7 : 6) switch
        {
            < 3 => $"""<t:match-{Order()} on="{random.OneOf("a", "b")}" value="#{random.Next(4)}"/>""",
            3 => $"""<t:match-{Order()} on="colour" value="{random.OneOf("RED", "C_BLUE", "b")}"/>""",
            4 => $"""<match on="{random.OneOf("a", "b", "colour")}" anyOf="Few"/>""",
            5 => $"<any>{Match()}{Match()}</any>",
            _ => $"""<match on="{random.OneOf([.. yields])}" value="{random.OneOf("TRUE", "FALSE")}"/>""",
        };
        string Order() => random.OneOf("lt", "lte", "gt", "gte", "eq", "ne");
        string Feature(string name)
        {
            var text = $"""<classify as="{name}" yields="{name}" desc="">{Match()}{Match()}</classify>""";
            yields.Add(name);
            return text;
        }

        string Exclusion(string name) => $"""
            <classify as="{name}" terminate="true" desc="{name}">
              {Match()}<t:match-{random.OneOf("eq", "ne")} on="answer" value="A_{random.OneOf(classes)}"/>
            </classify>
            """;
        return $"""
            <package xmlns="http://www.lovullo.com/rater" xmlns:t="http://www.lovullo.com/rater/apply-template">
              <typedef name="Answer" desc=""><enum type="integer">
                <item name="A_no"/><item name="A_yes"/><item name="A_maybe"/>
              </enum></typedef>
              <typedef name="Colour" desc=""><enum type="integer">
                <item name="RED" value="1"/><item name="C_BLUE" value="2" desc="dark blue"/>
                <item name="C_PINK" value="1"/>
                {random.OneOf("", """<item name="G" value="3" desc="it's &quot;green&quot;, &lt;b>"/>""")}
              </enum></typedef>
              <typedef name="Few" desc=""><enum type="integer">
                <item name="ONE" value="1"/><item name="THREE" value="3"/>
              </enum></typedef>
              <param name="a" type="{random.OneOf("float", "integer")}" desc=""/>
              <param name="b" type="{random.OneOf("float", "integer", "Few")}" default="{random.Next(3)}" desc=""/>
              <param name="colour" type="Colour" desc=""/>
              <param name="answer" type="Answer" desc=""/>
              {Feature("f")}{Feature("g")}{Exclusion("x")}{Exclusion("y")}
            </package>
            """;
    }

    private static string Program(Random random, string[] classes)
    {
        string Test() => random.Next(4) == 0
            ? $"colour{random.OneOf("=", "!=")}{random.OneOf("red", "Dark Blue", "pink")}"
            : $"{random.OneOf("a", "b")}{random.OneOf("<", "<=", ">", ">=", "=", "!=")}{random.Next(4)}";
        string Class() => $"answer={random.OneOf(classes)}";
        string Fact() => random.OneOf(Test(), Test(), "f", "g");
        string Duple(int _) => random.Next(6) switch
        {
            < 2 => $"INC(K('{random.OneOf("f", "g")}'), M(K('{Fact()}'), K('{Fact()}')))",
            2 => $"INC(K('{Class()}'), K('{Fact()}'))",
            3 => $"INC(K('conflict'), M(K('{Class()}'), K('{Fact()}')))",
            4 => $"INC(K('{Test()}'), M(K('{random.OneOf(Class(), Fact())}')))",
            _ => $"EXC(K('{Class()}'), K('{Fact()}'))",
        };
        return $"""
            known = []
            def K(name):
                if name not in known:
                    known.append(name)
                    C(name)
                return name
            {string.Join('\n', Enumerable.Range(0, 5).Select(Duple))}
            """;
    }
}
