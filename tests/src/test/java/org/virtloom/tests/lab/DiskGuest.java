package org.virtloom.tests.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A guest without a system, whose small disk the test writes to through QEMU. It starts in a moment. */
public final class DiskGuest implements AutoCloseable {
    public static final int BLOCKS = 16;
    private static final int BLOCK_BYTES = 64 << 10;

    private final LabHost host;
    private final UUID uuid = UUID.randomUUID();
    private final Path folder;

    /** {@code os} and {@code devices} are added to those elements. */
    public DiskGuest(LabHost host, String name, String os, String devices) {
        this.host = host;
        folder = host.folder().resolve(name);
        Commands.output(host.asOwner(List.of("mkdir", folder.toString())));
        host.qemuImg("create", "-f", "qcow2", disk().toString(), Integer.toString(BLOCKS * BLOCK_BYTES));
        host.define("""
                <domain type='qemu'>
                  <name>%s</name>
                  <uuid>%s</uuid>
                  <memory unit='MiB'>32</memory>
                  <os><type arch='x86_64' machine='pc'>hvm</type>%s</os>
                  <features><acpi/></features>
                  <devices>
                    <disk type='file' device='disk'>
                      <driver name='qemu' type='qcow2'/><source file='%s'/><target dev='vda' bus='virtio'/>
                    </disk>
                    <controller type='usb' model='none'/>
                    <memballoon model='none'/>
                    %s
                  </devices>
                </domain>
                """.formatted(name, uuid, os, disk(), devices));
    }

    public DiskGuest(LabHost host, String name) {
        this(host, name, "", "");
    }

    public UUID uuid() {
        return uuid;
    }

    /** It has the guest's disk, and nothing of other tests. */
    public Path folder() {
        return folder;
    }

    public Path disk() {
        return folder.resolve("base.qcow2");
    }

    public String virsh(String command, String... options) {
        return host.virsh(Stream.concat(Stream.of(command, uuid.toString()), Stream.of(options))
                .toArray(String[]::new));
    }

    /** The image that the disk writes to now. */
    public Path activeImage() {
        return Path.of(
                virsh("domblklist").lines().findFirst().orElseThrow().strip().split("\\s+", 2)[1]);
    }

    /** Fills one block with a byte, in the running guest or else in its image. */
    public void write(int block, int value) {
        String write = "write -P %d %d %d".formatted(value, block * BLOCK_BYTES, BLOCK_BYTES);
        if (virsh("domstate").equals("shut off")) {
            Commands.output(
                    host.asOwner(List.of("qemu-io", "-c", write, activeImage().toString())));
            return;
        }
        for (String command : List.of(write, "flush")) {
            assertThat(virsh(
                            "qemu-monitor-command",
                            "--hmp",
                            "qemu-io -d /machine/peripheral/virtio-disk0/virtio-backend \"" + command + "\""))
                    .isEmpty();
        }
    }

    /** The first byte of each block of the disk. */
    public List<Integer> read() {
        return read(activeImage().toString());
    }

    /** The same for any image, or with {@code -l snapshot.name=…} for an internal snapshot in it. */
    public List<Integer> read(String image, String... options) {
        Path flat = host.folder().resolve(uuid + ".raw");
        List<String> command = new ArrayList<>(List.of("convert", "-U", "-O", "raw"));
        command.addAll(List.of(options));
        command.addAll(List.of(image, flat.toString()));
        host.qemuImg(command.toArray(String[]::new));
        try {
            byte[] bytes = Files.readAllBytes(flat);
            return IntStream.range(0, BLOCKS)
                    .mapToObj(block -> Byte.toUnsignedInt(bytes[block * BLOCK_BYTES]))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * libvirt names the overlays of a revert after the current second, so two reverts must not happen in the same
     * second.
     */
    public static void awaitNextSecond() {
        long second = Instant.now().getEpochSecond();
        Waits.await().until(() -> Instant.now().getEpochSecond() > second);
    }

    @Override
    public void close() {
        host.discard(uuid);
    }
}
