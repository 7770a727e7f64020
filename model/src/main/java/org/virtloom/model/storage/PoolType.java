package org.virtloom.model.storage;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.model.xml.XmlElement;

/** The kinds of pool that the form can make. Any other is defined from XML. */
public enum PoolType {
    DIR,
    FS,
    NETFS,
    LOGICAL,
    ISCSI,
    RBD,
    ZFS;

    public static Optional<PoolType> named(String word) {
        return Stream.of(values()).filter(type -> type.word().equals(word)).findFirst();
    }

    /** Those that a host's {@code <storagepoolCapabilities>} call supported. */
    public static List<PoolType> supportedIn(XmlElement capabilities) {
        return capabilities.children("pool").stream()
                .filter(pool -> pool.attribute("supported").equals(Optional.of("yes")))
                .flatMap(pool -> pool.attribute("type").flatMap(PoolType::named).stream())
                .sorted()
                .toList();
    }

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Whether its volumes are in a folder, which building the pool creates. */
    public boolean hasFolder() {
        return this == DIR || this == FS || this == NETFS;
    }
}
