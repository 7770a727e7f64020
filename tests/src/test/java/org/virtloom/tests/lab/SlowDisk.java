package org.virtloom.tests.lab;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A raw network disk, vdb, so large and slow that a job on it lasts until it is cancelled or the disk fails. */
public final class SlowDisk implements AutoCloseable {
    private final Process server;

    private SlowDisk(Process server) {
        this.server = server;
    }

    public static SlowDisk plugInto(LabHost host, LabGuest guest) throws IOException {
        Path socket = host.folder().resolve("slow.nbd");
        SlowDisk disk = new SlowDisk(host.asOwner(List.of(
                        "qemu-nbd",
                        "--persistent",
                        "--socket",
                        socket.toString(),
                        "--image-opts",
                        "driver=null-co,size=64G,latency-ns=500000000"))
                .redirectErrorStream(true)
                .redirectOutput(host.folder().resolve("slow.log").toFile())
                .start());
        Waits.await().until(() -> Files.exists(socket));
        guest.virsh(
                "attach-device", host.write("slow.xml", """
            <disk type='network'>
              <driver type='raw'/><target dev='vdb' bus='virtio'/>
              <source protocol='nbd'><host transport='unix' socket='%s'/></source>
            </disk>""".formatted(socket)).toString());
        return disk;
    }

    /** From now on every read fails. */
    public void fail() {
        Commands.end(server.toHandle());
    }

    @Override
    public void close() {
        fail();
    }
}
