package org.virtloom.model.domain;

/** A program's own element in a machine's {@code <metadata>}. */
public final class DomainMetadata {
    /** libvirt's metadata type for a custom element. The other types are the title and the description. */
    public static final int ELEMENT = 2;

    private DomainMetadata() {}

    /** Puts an element and its descendants into a namespace, as libvirt does when it stores metadata. */
    public static String qualified(String xml, String prefix, String namespace) {
        return xml.replaceAll("<(/?)(?=\\w)", "<$1" + prefix + ":")
                .replaceFirst("/?>", " xmlns:" + prefix + "='" + namespace + "'$0");
    }
}
