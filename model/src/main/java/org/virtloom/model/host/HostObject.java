package org.virtloom.model.host;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/**
 * Something that a host keeps as an XML document, other than a machine.
 *
 * @param id what libvirt needs beside the name: a UUID, an interface's MAC address, or a binding's filter
 */
public record HostObject(Kind kind, String name, String id) {

    /** Each kind has its XML root element, the prefix of its virsh commands, and the virsh option for its name. */
    public enum Kind {
        POOL("pool", "pool", "--pool"),
        NETWORK("network", "net", "--network"),
        INTERFACE("interface", "iface", ""),
        FILTER("filter", "nwfilter", "--nwfilter"),
        BINDING("filterbinding", "nwfilter-binding", ""),
        SECRET("secret", "secret", "");

        private final String root;
        private final String topic;
        private final String option;

        Kind(String root, String topic, String option) {
            this.root = root;
            this.topic = topic;
            this.option = option;
        }

        public boolean canRun() {
            return canAutostart() || this == INTERFACE;
        }

        public boolean canAutostart() {
            return this == POOL || this == NETWORK;
        }

        public List<String> defineCommand() {
            return List.of(topic + (this == BINDING ? "-create" : "-define"), "FILE");
        }

        /** A document of this kind. */
        public XmlElement parse(String xml) throws InputException {
            XmlElement document = XmlParser.parse(xml);
            if (!document.name().equals(root)) {
                throw new InputException(Text.of("resources.wrongRoot", root));
            }
            return document;
        }

        private boolean hasUuid() {
            return this != INTERFACE && this != BINDING;
        }
    }

    public HostObject(Kind kind, String name, UUID uuid) {
        this(kind, name, uuid.toString());
    }

    /** An object that was deleted and created again with the same name counts as a different one. */
    public boolean isSame(HostObject other) {
        return kind == other.kind && (kind.hasUuid() ? id.equals(other.id) : name.equals(other.name));
    }

    /** Whether libvirt would treat a document as this object. It allows dashes and spaces anywhere in a UUID. */
    public boolean isNamedBy(XmlElement document) {
        String uuid = document.childText("uuid").orElse("").replaceAll("[-\\s]", "");
        Optional<String> stated = switch (kind) {
            case POOL, NETWORK -> document.childText("name");
            case INTERFACE, FILTER -> document.attribute("name");
            case BINDING -> document.childAttribute("portdev", "name");
            case SECRET -> Optional.empty();
        };
        return stated.equals(Optional.of(name)) || (kind.hasUuid() && uuid.equalsIgnoreCase(id.replace("-", "")));
    }

    /** The arguments of a virsh command on this object, for a verb such as {@code start}. */
    public List<String> command(String verb, String... options) {
        return Stream.concat(
                        Stream.of(kind.topic + "-" + verb, kind.option, kind == Kind.SECRET ? id : name)
                                .filter(word -> !word.isEmpty()),
                        Stream.of(options))
                .toList();
    }

    public List<String> undefineCommand() {
        return command(kind == Kind.BINDING ? "delete" : "undefine");
    }

    /** Rejects an edit that changes the object's identity, which would create a second object. */
    public static void requireSameIdentity(String seen, String written) throws InputException {
        if (!identity(XmlParser.parse(written)).equals(identity(XmlParser.parse(seen)))) {
            throw new InputException(Text.of("resources.identity"));
        }
    }

    /** Why this name is not valid for a pool, network or volume; empty if it is. libvirt uses it as a file name. */
    public static Text nameObstacle(String name) {
        if (name.chars().anyMatch(unit -> unit == '/' || Character.isISOControl(unit)) || name.matches("\\.{0,2}")) {
            return Text.of("resources.badName");
        }
        return name.equals(name.strip()) ? Text.NONE : Text.of("resources.spaceInName");
    }

    private static List<String> identity(XmlElement xml) {
        return List.of(
                xml.name(),
                xml.attribute("name").orElse(""),
                xml.childText("name").orElse(""),
                xml.childText("uuid").orElse(""));
    }
}
