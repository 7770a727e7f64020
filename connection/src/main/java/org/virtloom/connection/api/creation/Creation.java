package org.virtloom.connection.api.creation;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.api.storage.Pools;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.calls.ListVolumes;
import org.virtloom.connection.calls.PoolLookup;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.media.HostMedia;
import org.virtloom.model.creation.Medium;
import org.virtloom.model.media.ImageHeader;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Text;

/** Reads the facts that are needed to plan a new machine. */
public record Creation(Driver driver) {

    /** The volume names of a pool, including files that were created without libvirt. */
    public CompletableFuture<List<String>> volumeNames(String pool) {
        return driver.call(new PoolLookup(pool))
                .thenCompose(ref ->
                        new Pools(driver).refreshIfPossible(ref).thenCompose(done -> driver.call(new ListVolumes(ref))))
                .thenApply(volumes -> volumes.stream().map(VolumeRef::name).toList());
    }

    /**
     * Inspects an image on the host, named by path or as {@code pool/volume}. A device outside any pool counts as raw.
     */
    public CompletableFuture<Medium> inspect(String image) {
        return new ImageSurvey(driver).within(Set.of(image), storage -> {
            if (storage.volume(image).isEmpty() && image.startsWith("/dev/")) {
                return completedFuture(new Medium(Optional.empty(), image, new ImageHeader("raw", 0, "")));
            }
            Volume volume = storage.volume(image)
                    .filter(found -> !found.format().equals("dir"))
                    .orElseThrow(() -> new ExplainedException(
                            Text.of("creation.noSuchImage", image),
                            storage.whyUnreadable(image).orElse(Text.NONE).toString()));
            return new Volumes(driver)
                    .pool(volume.pool())
                    .thenCompose(pool -> new HostMedia(driver)
                            .read(volume, pool, volume.path().startsWith("/") ? volume.path() : image));
        });
    }
}
