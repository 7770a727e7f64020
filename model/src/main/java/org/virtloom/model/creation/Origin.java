package org.virtloom.model.creation;

import java.util.Optional;
import org.virtloom.model.os.Download;
import org.virtloom.model.uri.WebAddress;

/** What a new machine is made from. */
public sealed interface Origin {
    /** An image that already exists, or one to download. */
    sealed interface Image {
        String fileName();
    }

    /** An existing image on this computer or on the host. */
    record Present(Medium medium) implements Image {
        @Override
        public String fileName() {
            return medium.fileName();
        }
    }

    /** An image on the web. With {@code unfinished}, an earlier download may have left an incomplete volume. */
    record OnTheWeb(Download download, boolean unfinished) implements Image {
        @Override
        public String fileName() {
            return download.fileName();
        }
    }

    /** An installation disc. */
    record Disc(Image image) implements Origin {}

    /** A disk with an installed OS. */
    record Disk(Image image) implements Origin {}

    /** A disk that cloud-init sets up. */
    record Cloud(Image image) implements Origin {}

    /** A machine that was exported from another hypervisor. */
    record Imported(Appliance appliance) implements Origin {}

    /** An installer on a web server, with more arguments for its kernel. */
    record Tree(WebAddress url, String arguments) implements Origin {}

    /** An empty machine, which may boot from the network. */
    record Empty(boolean bootsFromNetwork) implements Origin {}

    /** A program that runs in a folder of the host. Without a folder it sees the host's own files. */
    record Container(String folder, String program) implements Origin {}

    /** A disc becomes the installation medium, and any other image becomes the machine's disk. */
    static Origin of(Medium medium) {
        return medium.header().isDisc() ? new Disc(new Present(medium)) : new Disk(new Present(medium));
    }

    /** Whether the machine gets an empty disk, on which an OS will be installed. */
    default boolean needsEmptyDisk() {
        return this instanceof Disc || this instanceof Tree || this instanceof Empty;
    }

    /** Whether the machine's disk is an overlay, so that the image stays unchanged and can be used again. */
    default boolean needsOverlay() {
        return this instanceof Cloud || (this instanceof Disk disk && disk.image() instanceof OnTheWeb);
    }

    default Optional<Image> mainImage() {
        if (this instanceof Disc disc) {
            return Optional.of(disc.image());
        }
        if (this instanceof Disk disk) {
            return Optional.of(disk.image());
        }
        return this instanceof Cloud cloud ? Optional.of(cloud.image()) : Optional.empty();
    }
}
