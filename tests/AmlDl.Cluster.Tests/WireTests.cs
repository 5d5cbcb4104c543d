using System.Collections;
using System.Runtime.Serialization;
using Akka.Actor;
using AmlDl.Cluster.Calls;
using AmlDl.Cluster.Hosting;
using AmlDl.Core.Bits;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace AmlDl.Cluster.Tests;

public sealed class WireTests(WireTests.Kit kit) : IClassFixture<WireTests.Kit>
{
    public static TheoryData<string> AllManifests => [.. Manifests.All.Keys];

    private Akka.Serialization.Serialization Serialization => kit.Sys.Serialization;

    [Theory]
    [MemberData(nameof(AllManifests))]
    public void A_message_comes_back_from_its_bytes_with_every_field(string manifest)
    {
        var message = Filled(Manifests.All[manifest]);
        var serializer = Assert.IsType<WireSerializer>(Serialization.FindSerializerFor(message));
        Assert.Equal(manifest, serializer.Manifest(message));
        Assert.Equal(message, Serialization.Deserialize(serializer.ToBinary(message), 7701, manifest));
        Assert.Equal(message, Chunk.Join([new Parcel("call", message).Cut(0, Chunk.MostUnits)]));
    }

    [Fact]
    public void Every_message_of_the_wire_has_a_manifest() =>
        Assert.Empty(WireReflection.Descriptor.MessageTypes.Except(Manifests.All.Values));

    [Fact]
    public void Nothing_is_sent_or_read_by_the_name_of_its_type()
    {
        Assert.Throws<SerializationException>(() => Serialization.FindSerializerFor(new Version(1, 2)));
        Assert.Throws<SerializationException>(() => Serialization.Deserialize("{}"u8.ToArray(), 1, typeof(Version)));
        Assert.Throws<SerializationException>(() => Serialization.Deserialize([], 2, typeof(Layout)));
        Assert.Throws<SerializationException>(() => Serialization.Deserialize([], 3, typeof(Props)));
        Assert.Throws<InvalidDataException>(() => Manifests.Parse("System.Version", []));
    }

    [Fact]
    public void The_stored_numbers_of_methods_and_endings_are_those_of_the_public_ones()
    {
        Assert.Equal(Enum.GetNames<ModelMethod>(), Enum.GetNames<Method>());
        Assert.Equal(Enum.GetNames<StopReason>(), Enum.GetNames<Ending>());
    }

    [Fact]
    public void A_set_with_a_member_out_of_range_never_reaches_a_kernel()
    {
        var sets = Sets.Of([9, 2, 4], []);
        Assert.Equal([3, 18, 13, 4, 0], sets.Packed.ToByteArray());
        Assert.Equal([9, 2, 4], sets.Unpack(bound: 10)[0].ToArray());
        Assert.Throws<InvalidDataException>(() => sets.Unpack(bound: 9));
        foreach (var bytes in (byte[][])[[1, 1], [2, 2], [1, 0x80], [255, 255, 255, 255, 255, 0]])
        {
            Assert.Throws<InvalidDataException>(() => new Sets { Packed = ByteString.CopyFrom(bytes) }.Unpack());
        }
    }

    [Fact]
    public void Sets_are_packed_as_Protobuf_would_pack_their_gaps() => Seeded.ForAll(100, random =>
    {
        int[] set = [.. Enumerable.Range(0, random.Next(200)).Select(_ => random.Next() >> random.Next(31))];
        using var plain = new MemoryStream();
        using (var writer = new CodedOutputStream(plain, leaveOpen: true))
        {
            writer.WriteLength(set.Length);
            set.Zip(set.Prepend(0), (member, previous) => member - previous).ToList().ForEach(writer.WriteSInt32);
        }

        Assert.Equal(plain.ToArray(), Sets.Of(set).Packed.ToByteArray());
        Assert.Equal(set, Sets.Of([1], [2]).Concat(Sets.Of(set)).Unpack()[2].ToArray());
    });

    [Fact]
    public void Rows_keep_their_lanes_and_leave_out_empty_ones() => Seeded.ForAll(100, random =>
    {
        List<(int Constant, string Lanes)> written = [], read = [];
        var builder = new Rows.Builder();
        for (var (i, constant) = (0, 0); i < 20; i++, constant += random.Next(1 << random.Next(25)))
        {
            int[] lanes = [.. Enumerable.Range(0, random.Next(4) * random.Next(3)).Select(_ => random.Next(Row.Lanes))];
            var row = default(Row);
            Array.ForEach(lanes, lane => row.Add(lane));
            builder.Add(constant, row);
            written.AddRange(lanes.Length > 0 ? [(constant, string.Join(' ', lanes.Distinct().Order()))] : []);
        }

        foreach (var (constant, row) in builder.Build())
        {
            read.Add((constant, string.Join(' ', Enumerable.Range(0, Row.Lanes).Where(lane => row.Has(lane)))));
        }

        Assert.Equal(written, read);
    });

    [Theory]
    [InlineData(new byte[] { 1 })]
    [InlineData(new byte[] { 1, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0 })]
    [InlineData(new byte[] { 1, 0x80, 6 })]
    public void Damaged_rows_are_refused(byte[] bytes) =>
        Assert.Throws<InvalidDataException>(() => Rows.LanesOf(new Rows { Packed = ByteString.CopyFrom(bytes) }));

    private static IMessage Filled(MessageDescriptor kind)
    {
        var message = kind.Parser.ParseFrom(ByteString.Empty);
        foreach (var field in kind.Fields.InDeclarationOrder())
        {
            switch (field.Accessor.GetValue(message))
            {
                case IDictionary map:
                    map.Add("node", 5L);
                    break;
                case IList list:
                    list.Add(ValueFor(field));
                    break;
                default:
                    field.Accessor.SetValue(message, ValueFor(field));
                    break;
            }
        }

        return message;
    }

    private static object ValueFor(FieldDescriptor field) => field.FieldType switch
    {
        FieldType.Message => Filled(field.MessageType),
        FieldType.Enum => Enum.ToObject(field.EnumType.ClrType, 1),
        FieldType.String => $"{field.Name} é",
        FieldType.Bytes => ByteString.CopyFrom(0, 255),
        FieldType.Bool => true,
        FieldType.Double => 1.5,
        FieldType.Int64 => long.MinValue,
        FieldType.Fixed32 => uint.MaxValue,
        FieldType.Fixed64 => ulong.MaxValue,
        _ => -field.FieldNumber,
    };

    /// <summary>An actor system with the serializers of a node, on a free port of loopback.</summary>
    public sealed class Kit : IDisposable
    {
        public ActorSystem Sys { get; } = ActorSystems.ForClient(tls: null);

        public void Dispose() => Sys.Dispose();
    }
}
