package org.virtloom.connection.api.storage;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.Deletability;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.UserFiles;

/** Copies images, in or outside pools. It may take long, so give it a connection of its own. */
public record ImageCopies(Driver driver) {
    /** Returns the original volume as it was before the copy. */
    public CompletableFuture<Volume> copy(String image, String to) {
        return new HeldFolders(driver).around(Set.of(image, to), storage -> copy(storage, image, to));
    }

    /** Whether an image has changed since {@code original} was read. */
    public CompletableFuture<Boolean> wasWritten(Volume original) {
        String image = original.pathOrLocation();
        return new ImageSurvey(driver)
                .look(Set.of(image))
                .thenApply(
                        now -> !now.volume(image).map(Volume::fingerprint).equals(Optional.of(original.fingerprint())));
    }

    private CompletableFuture<Volume> copy(StorageMap storage, String image, String to) {
        Volume original = storage.volume(image)
                .orElseThrow(() -> new ExplainedException(
                        UserFiles.about(image, new Deletability(storage, List.of()).obstacle(image)), ""));
        Volumes volumes = new Volumes(driver);
        return volumes.pool(storage.poolOf(to).map(Pool::name).orElse(HostPaths.folder(to)))
                .thenCompose(pool -> volumes.copy(original, pool, HostPaths.fileName(to)))
                .thenApply(copy -> original);
    }
}
