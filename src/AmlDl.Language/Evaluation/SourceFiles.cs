using AmlDl.Core.Text;

namespace AmlDl.Language.Evaluation;

/// <summary>A program and the files that it includes, laid end to end so that one number names any place.</summary>
internal sealed class SourceFiles
{
    private readonly List<SourceFile> files = [];

    public SourceFile Add(SourceText text, string? path)
    {
        var start = files.Count == 0 ? 0 : files[^1].Start + files[^1].Text.Text.Length + 1;
        files.Add(new SourceFile(text, path, start));
        return files[^1];
    }

    public SourceLocation Locate(long position)
    {
        var file = FileAt(position);
        return file.Text.Locate((int)(position - file.Start));
    }

    /// <summary>The path that <paramref name="path"/> means when written at <paramref name="position"/>.</summary>
    public string Resolve(string path, long position) =>
        path.Length == 0 || path.Contains('\0')
            ? throw new InputException("found an empty or invalid path, wanted a file's name")
            : Path.Combine(Path.GetDirectoryName(FileAt(position).Path) ?? "", path);

    public bool Holds(string path) =>
        files.Exists(file => !string.IsNullOrEmpty(file.Path) && Path.GetFullPath(file.Path) == Path.GetFullPath(path));

    private SourceFile FileAt(long position) => files.FindLast(file => file.Start <= position)!;
}

internal sealed record SourceFile(SourceText Text, string? Path, long Start);
