package org.virtloom.model.block;

import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.xml.XmlParser;

/** Chains of qcow2 images for the disk vda, the active image first. */
final class Chains {
    private Chains() {}

    static BackingChain of(String... images) {
        return BackingChain.find(XmlParser.parseTrusted(domain(images)), "vda").orElseThrow();
    }

    static String domain(String... images) {
        String stores = Stream.of(images)
                .skip(1)
                .map("<backingStore type='file'><format type='qcow2'/><source file='%s'/>"::formatted)
                .collect(Collectors.joining());
        return "<domain><devices><disk type='file'><driver type='qcow2'/><source file='%s'/><target dev='vda'/>%s</disk></devices></domain>"
                .formatted(images[0], stores + "</backingStore>".repeat(images.length - 1));
    }
}
