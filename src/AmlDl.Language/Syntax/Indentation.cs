namespace AmlDl.Language.Syntax;

/// <summary>Measures indentation, and works out how wide the author's editor showed a tab.</summary>
internal static class Indentation
{
    public const int UsualTabWidth = 4;
    private const int WideTabWidth = 8;

    public static int Measure(string text, int lineStart, int tabWidth)
    {
        var width = 0;
        for (var i = lineStart; i < text.Length && Lexer.IsBlank(text[i]); i++)
        {
            width += text[i] == '\t' ? tabWidth - (width % tabWidth) : char.IsWhiteSpace(text[i]) ? 1 : 0;
        }

        return width;
    }

    /// <summary>The width, 4 or 8, at which the blocks make sense.</summary>
    /// <exception cref="InputException">Both do, and they give different blocks.</exception>
    public static int TabWidth(ParseContext context)
    {
        var text = context.Source.Text;
        if (!text.Contains('\t') || !text.Contains("\n ", StringComparison.Ordinal))
        {
            return UsualTabWidth;
        }

        var usual = new Blocks(UsualTabWidth);
        var wide = new Blocks(WideTabWidth);
        LogicalLine? disputed = null;
        var lexer = new Lexer(context);
        while (lexer.NextLine() is { } line)
        {
            if (usual.DepthOf(line) != wide.DepthOf(line))
            {
                disputed ??= line;
            }
        }

        if (disputed is not null && usual.Faults == 0 && wide.Faults == 0)
        {
            const string Message =
                "the block of this line depends on the width of a tab; indent with tabs or spaces alone";
            throw context.Error(Message, disputed.First.Position);
        }

        return wide.Faults < usual.Faults ? WideTabWidth : UsualTabWidth;
    }

    private sealed class Blocks(int tabWidth)
    {
        private readonly List<int> open = [];
        private bool wantsBlock = true;

        public int Faults { get; private set; }

        public int DepthOf(LogicalLine line)
        {
            var indent = line.Indent(tabWidth);
            var isDeeper = open.Count == 0 || indent > open[^1];
            if (isDeeper)
            {
                open.Add(indent);
            }

            while (open.Count > 1 && indent < open[^1])
            {
                open.RemoveAt(open.Count - 1);
            }

            Faults += isDeeper == wantsBlock && indent == open[^1] ? 0 : 1;
            wantsBlock = line.EndsWithColon;
            return open.Count;
        }
    }
}
