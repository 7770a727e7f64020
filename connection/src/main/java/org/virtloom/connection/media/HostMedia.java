package org.virtloom.connection.media;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Worker;
import org.virtloom.model.creation.Medium;
import org.virtloom.model.media.ImageHeader;
import org.virtloom.model.media.Packing;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.storage.VolumeAction;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;

/** Detects the type of a volume from its content. */
public record HostMedia(Driver driver) {
    /** If the volume cannot be read, the format that its pool detected is used. */
    public CompletableFuture<Medium> read(Volume volume, Pool pool, String image) {
        Medium listed = new Medium(Optional.empty(), image, ImageHeader.of(volume, ""), pool.sourceOf(volume));
        // The host's own overlays need no check, and the tables of an image that is in use keep changing.
        if (Set.of("qcow2", "qcow", "qed").contains(volume.format()) || !pool.can(VolumeAction.TRANSFER)) {
            return completedFuture(listed);
        }
        return Futures.orElse(
                CompletableFuture.supplyAsync(() -> byContent(volume, listed), task -> Worker.spawn("check", task)),
                unreadable -> true,
                listed);
    }

    private Medium byContent(Volume volume, Medium listed) {
        VolumeBytes bytes = new VolumeBytes(driver, volume);
        if (bytes.length() == 0) {
            return listed;
        }
        try {
            if (volume.name().matches("(?i).*\\.ov[af]")) {
                throw new InputException(Text.of("media.applianceOnHost"));
            }
            ImageContent content = ImageContent.of(bytes, listed.image());
            // The pool reports a format whose header is not in the data, as with the built-in driver's volumes.
            if (content.header().format().equals("raw")
                    && !listed.header().format().equals("raw")) {
                return listed;
            }
            // A blank raw volume in a pool is often named .qcow2, so that extension is not checked.
            if (!volume.name().endsWith(".qcow2")) {
                content.requireAsNamed(volume.name());
            }
            return new Medium(
                    Optional.empty(),
                    listed.image(),
                    content.header(),
                    listed.onHost(),
                    new Packing(content.compression(), bytes.length(), List.of()),
                    content.findings());
        } catch (InputException refused) {
            throw new UnusableImageException(refused.text());
        }
    }
}
