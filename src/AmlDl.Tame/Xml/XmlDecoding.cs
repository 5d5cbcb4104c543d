using System.Text;
using System.Text.RegularExpressions;
using AmlDl.Core.Files;
using AmlDl.Core.Text;

namespace AmlDl.Tame.Xml;

/// <summary>Adds the one thing that XML knows about encodings and other text does not: the declaration.</summary>
internal static partial class XmlDecoding
{
    private const int DeclarationBytes = 200;
    private const int EbcdicCodePage = 37;

    public static SourceText Load(InputFile file, Limits limits)
    {
        var bytes = file.ReadAllBytes(limits);
        var text = Declared(bytes, file.Name)?.GetString(bytes) ?? TextDecoding.Decode(bytes, file.Name);
        return new SourceText(file.Name, text);
    }

    /// <summary>
    /// The declared code page, if any. A file with a mark or in UTF-16 does not begin with these bytes, so its real
    /// encoding wins over a declaration that an editor left behind.
    /// </summary>
    private static Encoding? Declared(byte[] bytes, string name)
    {
        var pages = CodePagesEncodingProvider.Instance;
        var reading = bytes is [0x4C, 0x6F, 0xA7, 0x94, ..] ? pages.GetEncoding(EbcdicCodePage)! : Encoding.Latin1;
        var declaration = Declaration().Match(reading.GetString(bytes, 0, Math.Min(bytes.Length, DeclarationBytes)));
        var label = declaration.Groups[1].Value.ToUpperInvariant();
        if (!declaration.Success || label.StartsWith("UTF", StringComparison.Ordinal) || label is "US-ASCII" or "ASCII")
        {
            return null;
        }

        try
        {
            // Files labelled Latin-1 are mostly Windows-1252, which only adds characters.
            var encoding = pages.GetEncoding(label) ?? Encoding.GetEncoding(label);
            encoding = encoding.Equals(Encoding.Latin1) ? TextDecoding.Windows1252 : encoding;
            return encoding is UnicodeEncoding ? null : encoding;
        }
        catch (Exception failure) when (failure is ArgumentException or NotSupportedException)
        {
            var message = $"found the unknown encoding '{declaration.Groups[1].Value}', wanted one such as UTF-8";
            throw new InputException(message, new SourceLocation(name, 1), failure);
        }
    }

    [GeneratedRegex("""^\s*<\?xml[^>]*?encoding\s*=\s*["']([^"']+)["']""")]
    private static partial Regex Declaration();
}
