package org.virtloom.connection.media;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipEncodingHelper;
import org.virtloom.model.media.Checksum;
import org.virtloom.model.ovf.ExportPlan;
import org.virtloom.model.ovf.Manifest;
import org.virtloom.model.ovf.OvfWriter;
import org.virtloom.model.xml.XmlParser;

/**
 * Writes an OVA in one pass. The descriptor and the manifest must come first but describe what follows, so space is
 * reserved for them and filled in at the end. The same is done for the header of each disk.
 */
public final class OvaWriter {
    /** Writes one disk's VMDK, and returns its capacity. */
    public interface DiskContent {
        long writeTo(OutputStream out) throws IOException;
    }

    private static final int BLOCK = 512;
    private static final String ALGORITHM = "SHA-256";

    private final FileChannel out;
    private final String stem;
    private final OvfWriter descriptor;
    private final Instant time;
    private final int descriptorBytes;
    private final List<OvfWriter.DiskFile> disks = new ArrayList<>();
    private final Map<String, Checksum> checksums = new LinkedHashMap<>();

    public OvaWriter(FileChannel out, ExportPlan plan, Instant time) throws IOException {
        this.out = out;
        this.time = time;
        stem = plan.stem();
        descriptor = new OvfWriter(XmlParser.parseTrusted(plan.xml()));
        Checksum placeholder = sumOf(Checksum.digest(ALGORITHM));
        checksums.put(stem + ".ovf", placeholder);
        List<OvfWriter.DiskFile> longest = new ArrayList<>();
        for (ExportPlan.Disk disk : plan.disks()) {
            String name = nameOfDisk(longest.size() + 1);
            longest.add(new OvfWriter.DiskFile(name, Long.MAX_VALUE, Long.MAX_VALUE, disk.bus()));
            checksums.put(name, placeholder);
        }
        descriptorBytes = descriptor.describe(longest).length;
        out.position(2 * BLOCK + padded(descriptorBytes) + padded(new Manifest(checksums).toBytes().length));
    }

    /** Call this once for each disk of the plan, in the plan's order. */
    public void add(ExportPlan.Disk disk, DiskContent content) throws IOException {
        String name = nameOfDisk(disks.size() + 1);
        long headerAt = out.position();
        MessageDigest digest = Checksum.digest(ALGORITHM);
        long capacity = content.writeTo(
                new DigestOutputStream(Channels.newOutputStream(out.position(headerAt + BLOCK)), digest));
        long bytes = out.position() - headerAt - BLOCK;
        put(headerAt, header(name, bytes));
        out.position(padded(out.position()));
        disks.add(new OvfWriter.DiskFile(name, bytes, capacity, disk.bus()));
        checksums.put(name, sumOf(digest));
    }

    /** Writes the descriptor and the manifest, and returns the archive's length. */
    public long finish() throws IOException {
        byte[] written = descriptor.describe(disks);
        byte[] xml = Arrays.copyOf(written, descriptorBytes);
        Arrays.fill(xml, written.length, xml.length, (byte) '\n');
        MessageDigest digest = Checksum.digest(ALGORITHM);
        digest.update(xml);
        checksums.put(stem + ".ovf", sumOf(digest));
        putMember(putMember(0, stem + ".ovf", xml), stem + ".mf", new Manifest(checksums).toBytes());
        put(out.position(), new byte[2 * BLOCK]);
        return out.position() + 2 * BLOCK;
    }

    /** Returns the offset of the next member. */
    private long putMember(long at, String name, byte[] content) throws IOException {
        put(at, header(name, content.length));
        put(at + BLOCK, Arrays.copyOf(content, (int) padded(content.length)));
        return at + BLOCK + padded(content.length);
    }

    private byte[] header(String name, long bytes) throws IOException {
        TarArchiveEntry entry = new TarArchiveEntry(name);
        entry.setSize(bytes);
        entry.setModTime(time.toEpochMilli());
        byte[] header = new byte[BLOCK];
        // From 8 GiB on, the size is written in binary, as VMware does it.
        entry.writeEntryHeader(header, ZipEncodingHelper.getZipEncoding(US_ASCII), true);
        return header;
    }

    private void put(long at, byte[] bytes) throws IOException {
        for (ByteBuffer rest = ByteBuffer.wrap(bytes); rest.hasRemaining(); ) {
            out.write(rest, at + rest.position());
        }
    }

    private String nameOfDisk(int number) {
        return stem + "-disk" + number + ".vmdk";
    }

    private static Checksum sumOf(MessageDigest digest) {
        return new Checksum(ALGORITHM, HexFormat.of().formatHex(digest.digest()));
    }

    private static long padded(long bytes) {
        return (bytes + BLOCK - 1) / BLOCK * BLOCK;
    }
}
