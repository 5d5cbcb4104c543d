using AmlDl.LangX.Rules;

namespace AmlDl.LangX.Syntax;

/// <summary>The words of one run, by their spelling.</summary>
internal sealed class Vocabulary
{
    private readonly Dictionary<string, Word> words = new(StringComparer.Ordinal);
    private readonly Dictionary<string, Word>.AlternateLookup<ReadOnlySpan<char>> bySpan;

    public Vocabulary(Dialect dialect)
    {
        bySpan = words.GetAlternateLookup<ReadOnlySpan<char>>();
        foreach (var (text, sign) in dialect.Signs)
        {
            Add(text, sign);
        }
    }

    public int LongestSign { get; private set; }

    public Word? Find(ReadOnlySpan<char> text) => bySpan.TryGetValue(text, out var word) ? word : null;

    /// <summary>The name or keyword with this spelling.</summary>
    public Word Name(ReadOnlySpan<char> text) => Find(text) ?? Add(new Word(text.ToString()));

    public Word Add(Word word) => words[word.Text] = word;

    /// <summary>Gives a spelling its meaning in the text that is read from now on.</summary>
    public void Add(string text, Sign sign)
    {
        Add(new Word(text, sign));
        LongestSign = Math.Max(LongestSign, text.Length);
    }
}
