package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.GuestWriter;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;

/** The disk of a guest that writes all the while. */
record WrittenDisk(LabGuest guest, GuestWriter writer) {
    /** The MD5 checksum of the first bytes of an image's content. */
    static String checksum(LabHost host, Path image, long bytes) {
        String flat = host.folder().resolve(UUID.randomUUID() + ".raw").toString();
        host.qemuImg("convert", "-O", "raw", image.toString(), flat);
        return Commands.output("sh", "-c", "head -c " + bytes + " \"$0\" | md5sum; rm \"$0\"", flat)
                .split(" ")[0];
    }

    List<String> chain(String... options) {
        return BackingChain.find(XmlParser.parseTrusted(guest.virsh("dumpxml", options)), "vda")
                .orElseThrow()
                .images()
                .stream()
                .map(Disks.Image::source)
                .toList();
    }

    void assertWritesTo(String image) {
        assertThat(List.of(chain(), chain("--inactive")))
                .allMatch(images -> images.get(0).equals(image));
        assertIntact(image);
    }

    void assertRunsOn(String... images) {
        assertThat(chain()).containsExactly(images);
        assertThat(chain("--inactive")).first().isEqualTo(images[0]);
        assertIntact(images);
    }

    private void assertIntact(String... images) {
        writer.assertIntact();
        // Pausing flushes the image, which can then be checked under the guest.
        guest.virsh("suspend");
        Stream.of(images).forEach(image -> Commands.output("qemu-img", "check", "-U", image));
        guest.virsh("resume");
    }
}
