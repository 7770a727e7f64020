package org.virtloom.tests.lab;

import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Small documents for tests that need domains but no guest. */
public final class DomainSamples {
    public static final List<String> AWKWARD_NAMES = List.of("größe 日本", "a&b <i>", "-dash", "it's $HOME");

    private DomainSamples() {}

    /** A domain that QEMU can start, and that then sits in its firmware. */
    public static String diskless(String name, UUID uuid) {
        return """
                <domain type='qemu'>
                  <name>%s</name>
                  <uuid>%s</uuid>
                  <memory unit='MiB'>32</memory>
                  <vcpu>1</vcpu>
                  <os><type arch='x86_64' machine='pc'>hvm</type></os>
                  <features><acpi/></features>
                  <devices><graphics type='vnc' passwd='a&amp;b&lt;"c'><listen type='socket'/></graphics></devices>
                </domain>
                """.formatted(escape(name), uuid);
    }

    /** A host file with running domains that each have a disk and an interface. */
    public static String fleet(int domains) {
        return IntStream.range(0, domains)
                .mapToObj(index -> """
                <domain type='test'>
                  <name>vm-%1$d</name><title>Machine %1$d</title><memory unit='MiB'>512</memory><vcpu>2</vcpu>
                  <os><type arch='i686'>hvm</type></os>
                  <devices>
                    <disk type='file' device='disk'><source file='/images/%1$d'/><target dev='vda' bus='virtio'/></disk>
                    <interface type='network'><source network='default'/><target dev='testnet%1$d'/></interface>
                  </devices>
                </domain>
                """.formatted(index))
                .collect(Collectors.joining("", "<node>", "</node>"));
    }

    public static String escape(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }
}
