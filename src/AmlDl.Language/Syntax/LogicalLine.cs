namespace AmlDl.Language.Syntax;

/// <summary>One line of a program, with the lines that continue it inside brackets.</summary>
/// <param name="Start">The offset of its first character, indentation included.</param>
/// <param name="First">Its first token.</param>
/// <param name="EndsWithColon">Whether it opens a block.</param>
/// <param name="Error">The first fault in its characters or brackets, if any.</param>
internal sealed record LogicalLine(int Start, Token First, bool EndsWithColon, Diagnostic? Error)
{
    public int Indent(int tabWidth) => Indentation.Measure(First.Context.Source.Text, Start, tabWidth);
}
