using AmlDl.Core.Files;

namespace AmlDl.Core.Tests.Files;

public class FileTests
{
    [Fact]
    public void The_old_file_stays_whole_during_a_save_and_after_a_failed_one()
    {
        using var folder = new ScratchFolder();
        var path = folder.Write("m.amlm", "old");

        var failure = Assert.Throws<UnavailableException>(() => AtomicFile.Write(path, stream =>
        {
            stream.Write(new byte[1 << 20]);

            // This is what a kill at this moment would leave.
            Assert.Equal("old", File.ReadAllText(path));
            throw new IOException("No space left on device");
        }));

        Assert.Contains("No space left", failure.Message);
        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFiles(folder.Root));
    }

    [Fact]
    public void A_name_in_gz_is_written_gzipped_and_reads_back()
    {
        using var folder = new ScratchFolder();
        var path = folder.PathOf("d.JSON.gz");
        AtomicFile.Write(path, stream => stream.Write("content"u8));
        Assert.Equal(0x1F, File.ReadAllBytes(path)[0]);
        Assert.Equal("content"u8, new InputFile(path).ReadAllBytes(Limits.Default));
        Assert.Equal(".json", new InputFile(path).Extension);
    }

    [Fact]
    public void A_missing_folder_is_found_before_the_work()
    {
        using var folder = new ScratchFolder();
        var failure = Assert.Throws<UnavailableException>(() => AtomicFile.CheckWritable(folder.PathOf("no/m.amlm")));
        Assert.Contains("folder does not exist", failure.Message);
    }

    [Fact]
    public void Reading_names_a_missing_file_a_folder_and_a_file_past_the_limit()
    {
        using var folder = new ScratchFolder();
        Assert.Contains(
            "no such file", Assert.Throws<InputException>(() => new InputFile(folder.PathOf("x")).Peek()).Message);
        Assert.Contains("is a folder", Assert.Throws<InputException>(() => new InputFile(folder.Root).Peek()).Message);
        Assert.Throws<LimitException>(() => new InputFile(folder.Write("a", "12345")).ReadAllBytes(new() { MaxSourceBytes = 4 }));
    }
}
