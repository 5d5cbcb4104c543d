using AmlDl.Core.Files;
using AmlDl.Core.Text;

namespace AmlDl.Tables.Reading;

/// <summary>
/// Tables from IDX images: a row for each image, and a column <c>pixel_ROW_COLUMN</c> for each pixel.
/// </summary>
internal sealed class ImageSource : TableSource
{
    private const int BlockBytes = 1 << 18;

    private readonly IdxFile images;
    private readonly IdxFile? labels;
    private readonly string target;
    private readonly string[] names;
    private readonly HashSet<int> ignored;
    private readonly HashSet<int> categorical;

    public ImageSource(InputFile file, TableOptions options, WantedColumns? wanted)
    {
        images = new IdxFile(file);
        try
        {
            labels = options.Labels is null ? null : new IdxFile(new InputFile(options.Labels));
            CheckFiles(options, wanted);
            target = options.Target ?? wanted?.Target ?? "label";
            names = [.. Enumerable.Range(0, images.ItemBytes).Select(NameOf)];
            var index = new ColumnIndex(names);
            var place = new SourceLocation(file.Name);
            ignored = [.. index.RequireAll(options.Ignore, place)];
            if (options.Columns.Count > 0)
            {
                ignored.UnionWith(Enumerable.Range(0, names.Length).Except(index.RequireAll(options.Columns, place)));
            }

            categorical = [.. index.RequireAll(options.Categorical, place)];
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public override IReadOnlyList<Diagnostic> Warnings => [];

    private ImageShape? Shape => images.Shape is [var height, var width] ? new ImageShape(width, height) : null;

    public override Table Read(int mostRows, CancellationToken cancellation)
    {
        // Blocks are read before room is made, so that a header that lies cannot ask for gigabytes.
        var first = images.ItemsRead;
        var count = Math.Min(mostRows, images.Count - first);
        var blocks = new List<byte[]>();
        while (images.ItemsRead < first + count)
        {
            cancellation.ThrowIfCancellationRequested();
            blocks.Add(images.Read(Math.Min(first + count - images.ItemsRead, Math.Max(1, BlockBytes / names.Length))));
        }

        var pixels = Transpose(blocks, count);
        var columns = Enumerable.Range(0, names.Length)
            .Where(pixel => !ignored.Contains(pixel))
            .Select(pixel => ColumnOf(pixel, pixels[pixel]));
        var classes = labels is null ? null : CategoryColumn.Of(new NumberColumn(target, labels.Read(count)));
        return new Table(images.Name, [.. columns], classes, [.. Enumerable.Range(first + 1, count)]) { Image = Shape };
    }

    public override (Table Shape, long RowCount) Survey(Action<long> report, CancellationToken cancellation) =>
        (Read(0, cancellation), images.Count);

    public override void Dispose()
    {
        images.Dispose();
        labels?.Dispose();
    }

    private void CheckFiles(TableOptions options, WantedColumns? wanted)
    {
        ImageShape.RequireSame(Shape, wanted?.Image, images.Name);
        if (wanted is { Copied.Count: > 0 })
        {
            throw images.Fault("IDX images have no columns to keep; the predictions are in the order of the images");
        }

        if (images.Shape.Length == 0)
        {
            throw images.Fault("found IDX labels, wanted images; labels go after --labels");
        }

        if (labels is null && options.Target is not null)
        {
            throw images.Fault("IDX images have no column of classes; give their file of labels with --labels");
        }

        if (labels is { Shape.Length: > 0 })
        {
            throw labels.Fault("found IDX images, wanted labels");
        }

        if (labels is not null && labels.Count != images.Count)
        {
            throw labels.Fault(
                $"found {Phrase.Count(labels.Count, "label")}, wanted one for each of the "
                + $"{Phrase.Count(images.Count, "image")} in {images.Name}");
        }
    }

    private string NameOf(int pixel)
    {
        var position = new int[images.Shape.Length];
        for (var axis = position.Length - 1; axis >= 0; axis--)
        {
            (pixel, position[axis]) = Math.DivRem(pixel, images.Shape[axis]);
        }

        return ImageShape.PixelName(position);
    }

    private Column ColumnOf(int pixel, byte[] values)
    {
        var column = new NumberColumn(names[pixel], values);
        return categorical.Contains(pixel) ? CategoryColumn.Of(column) : column;
    }

    private byte[][] Transpose(List<byte[]> blocks, int count)
    {
        var pixels = Array.ConvertAll(names, _ => GC.AllocateUninitializedArray<byte>(count, pinned: true));
        var start = 0;
        foreach (var block in blocks)
        {
            var rows = block.Length / pixels.Length;
            for (var pixel = 0; pixel < pixels.Length; pixel++)
            {
                var column = pixels[pixel].AsSpan(start, rows);
                for (int row = 0, at = pixel; row < column.Length; row++, at += pixels.Length)
                {
                    column[row] = block[at];
                }
            }

            start += rows;
        }

        return pixels;
    }
}
