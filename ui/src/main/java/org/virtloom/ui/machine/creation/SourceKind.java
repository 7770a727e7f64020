package org.virtloom.ui.machine.creation;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.model.creation.Appliance;
import org.virtloom.model.creation.Installable;
import org.virtloom.model.creation.Medium;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.os.Download;

/** The cards of the wizard's first page. */
enum SourceKind {
    ISO,
    DOWNLOAD,
    IMPORT,
    CLOUD,
    TREE,
    NETWORK,
    NONE,
    CONTAINER,
    XML;

    /** If Virtloom supports none of the host's guest types, a machine can still be defined from XML. */
    static List<SourceKind> of(Optional<GuestKind> guest) {
        return guest.map(kind -> switch (kind) {
                    case FULL_MACHINE ->
                        Stream.of(values())
                                .filter(source -> source != CONTAINER)
                                .toList();
                    case PARAVIRTUAL -> List.of(IMPORT, TREE, XML);
                    case CONTAINER -> List.of(CONTAINER, XML);
                })
                .orElse(List.of(XML));
    }

    /** The card for a file, by its content. */
    static SourceKind of(Installable content) {
        if (content instanceof Medium medium) {
            if (medium.header().isDisc()) {
                return ISO;
            }
            return Download.kindOf(medium.fileName()) == Download.Kind.CLOUD_IMAGE ? CLOUD : IMPORT;
        }
        return content instanceof Appliance ? IMPORT : XML;
    }

    boolean takesFile() {
        return this == ISO || this == IMPORT || this == CLOUD || this == XML;
    }

    /** A host drive has no header, and some ISO images are also disk images, so an image can suit several cards. */
    boolean suits(Installable content) {
        if (content instanceof Medium medium) {
            return this == ISO ? medium.header().driverFormat().equals("raw") : this == IMPORT || this == CLOUD;
        }
        return this == of(content);
    }
}
