package org.virtloom.model.domain;

/** A program's own element in a machine's {@code <metadata>}. */
public final class DomainMetadata {
    /** The kind of metadata that libvirt's call sets, beside a title and a description. */
    public static final int ELEMENT = 2;

    private DomainMetadata() {}

    /** Puts an element and all in it into a namespace, as libvirt does with what it is given. */
    public static String qualified(String xml, String prefix, String namespace) {
        return xml.replaceAll("<(/?)(?=\\w)", "<$1" + prefix + ":")
                .replaceFirst("/?>", " xmlns:" + prefix + "='" + namespace + "'$0");
    }
}
