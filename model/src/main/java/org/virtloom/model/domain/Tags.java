package org.virtloom.model.domain;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.NaturalOrder;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** A domain's tags. They are kept in its own metadata, so they move with it and every client sees them. */
public final class Tags {
    public static final String NAMESPACE = "urn:virtloom:tags:1";
    public static final String PREFIX = "virtloom";
    private static final int LONGEST = 64;

    private Tags() {}

    public static List<String> in(XmlElement domain) {
        return domain.child("metadata")
                .map(metadata -> tidy(metadata.children(NAMESPACE, "tags").stream()
                        .flatMap(tags -> tags.children(NAMESPACE, "tag").stream())
                        .map(XmlElement::text)))
                .orElse(List.of());
    }

    /** Reads tags as they are typed: with commas between them. */
    public static List<String> parse(String text) throws InputException {
        List<String> tags = tidy(Stream.of(text.split(",", -1)));
        if (tags.stream()
                .anyMatch(tag -> tag.length() > LONGEST
                        || tag.chars().anyMatch(unit -> unit == '"' || Character.isISOControl(unit)))) {
            throw new InputException(Text.of("fleet.tags.bad", LONGEST));
        }
        return tags;
    }

    public static List<String> changed(List<String> tags, List<String> added, List<String> removed) {
        return tidy(Stream.concat(tags.stream().filter(tag -> !removed.contains(tag)), added.stream()));
    }

    /** The XML for libvirt's metadata call, which adds the namespace itself. Empty removes the element. */
    public static Optional<String> toXml(List<String> tags) {
        XmlElement xml = XmlParser.newElement("tags");
        tags.forEach(tag -> xml.add("tag").setText(tag));
        return tags.isEmpty() ? Optional.empty() : Optional.of(xml.toXml());
    }

    public static String command(LibvirtUri uri, Domain domain, List<String> tags) {
        List<String> words = new ArrayList<>(List.of("metadata", "--uri", NAMESPACE));
        words.addAll(
                toXml(tags).map(xml -> List.of("--key", PREFIX, "--set", xml)).orElse(List.of("--remove")));
        words.addAll(Stream.of(domain.state().isActive() ? "--live" : "", domain.persistent() ? "--config" : "")
                .filter(flag -> !flag.isEmpty())
                .toList());
        return VirshCommand.on(uri, domain, words);
    }

    private static List<String> tidy(Stream<String> tags) {
        return tags.map(String::strip)
                .filter(tag -> !tag.isEmpty())
                .distinct()
                .sorted(NaturalOrder::compare)
                .toList();
    }
}
