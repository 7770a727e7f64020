package org.virtloom.model.network;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/** A DHCP range, static host, DNS record or port group. {@code block} is its {@code <ip>}, or -1. */
public record NetworkEntry(NetworkSection section, int block, String xml) {
    public static List<NetworkEntry> allIn(XmlElement network) {
        XmlElement copy = network.copy();
        List<NetworkEntry> entries = new ArrayList<>();
        for (NetworkSection section : NetworkSection.values()) {
            (section.isDhcp() ? IntStream.range(0, copy.children("ip").size()) : IntStream.of(-1))
                    .forEach(block -> section.holderIn(copy, block)
                            .children(section.element())
                            .forEach(element -> entries.add(of(section, block, element))));
        }
        return entries;
    }

    public static NetworkEntry of(NetworkSection section, int block, XmlElement element) {
        return new NetworkEntry(section, block, element.toTidyXml().strip());
    }

    /** Parses a new element each time, so the caller may change it. */
    public XmlElement element() {
        return XmlParser.parseTrusted(xml);
    }

    /** The value at an {@link XmlPath}; empty when it is absent. */
    public String get(String path) {
        return new XmlPath(path).get(element());
    }

    public List<String> hostNames() {
        return element().children("hostname").stream().map(XmlElement::text).toList();
    }

    /** A short text with the values that identify the entry to a person. */
    public String summary() {
        Stream<String> values = switch (section) {
            case IP_DHCP_RANGE -> Stream.of(get("@start") + " – " + get("@end"));
            case IP_DHCP_HOST -> Stream.of("@ip", "@mac", "@id", "@name").map(this::get);
            case PORTGROUP, DNS_TXT -> Stream.of(get("@name"));
            case DNS_HOST -> Stream.concat(Stream.of(get("@ip")), hostNames().stream());
            case DNS_SRV ->
                Stream.of("@service", "@protocol", "@domain", "@target").map(this::get);
        };
        return values.filter(value -> !value.isEmpty()).collect(Collectors.joining(", "));
    }

    /** Whether libvirt would treat the two as the same entry. */
    public boolean clashesWith(NetworkEntry other) {
        if (section != other.section || block != other.block) {
            return false;
        }
        Predicate<String> same = path -> sameValue(get(path), other.get(path));
        Predicate<String> shared = path -> !get(path).isEmpty() && same.test(path);
        return switch (section) {
            case IP_DHCP_HOST -> Stream.of("@mac", "@id", "@name", "@ip").anyMatch(shared);
            case IP_DHCP_RANGE -> Stream.of("@start", "@end").allMatch(same);
            case PORTGROUP, DNS_TXT -> get("@name").equals(other.get("@name"));
            case DNS_HOST -> same.test("@ip") || !Collections.disjoint(hostNames(), other.hostNames());
            case DNS_SRV ->
                Stream.of("@service", "@protocol", "@domain", "@target").allMatch(same);
        };
    }

    private static boolean sameValue(String one, String other) {
        return one.equalsIgnoreCase(other)
                || (Ip.read(one).isPresent() && Ip.read(one).equals(Ip.read(other)));
    }
}
