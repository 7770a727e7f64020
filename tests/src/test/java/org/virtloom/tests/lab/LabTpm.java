package org.virtloom.tests.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.UUID;

/** The state of a machine's emulated TPM, as a folder with a key in it that a test can look for afterwards. */
public record LabTpm(Path folder, String device) {
    private static final String KEY = "the key of a disk";

    /** In the folder where libvirt keeps the state of this UUID. */
    public static LabTpm usual(LabHost host, UUID machine) {
        return plant(host, usualFolder(host, machine).resolve("tpm2"), "");
    }

    /** In a folder that the document names, which libvirt allows since 10.10. On an older one, in the usual folder. */
    public static LabTpm named(LabHost host, UUID machine) {
        Path folder = host.folder().resolve("tpm-" + machine);
        return host.isAtLeast(10, 10)
                ? plant(host, folder, "<source type='dir' path='%s'/>".formatted(folder))
                : usual(host, machine);
    }

    public static Path usualFolder(LabHost host, UUID machine) {
        return host.folder().resolve("config/libvirt/qemu/swtpm/" + machine);
    }

    public static String device(String source) {
        return "<tpm model='tpm-tis'><backend type='emulator' version='2.0'>%s</backend></tpm>".formatted(source);
    }

    /** Adds the TPM to a document. */
    public String addedTo(String xml) {
        return xml.replace("</devices>", device + "</devices>");
    }

    public void assertKept() {
        assertThat(folder.resolve("key")).hasContent(KEY);
    }

    private static LabTpm plant(LabHost host, Path folder, String source) {
        Commands.output(host.asOwner(
                List.of("sh", "-c", "mkdir -p \"$1\" && echo \"$2\" >\"$1/key\"", "sh", folder.toString(), KEY)));
        return new LabTpm(folder, device(source));
    }
}
