package org.virtloom.connection.api.storage;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.storage.Deletability;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.UserFiles;

/** Copies images, in or outside pools. It may take long, so give it a connection of its own. */
public record ImageCopies(Driver driver) {
    /** {@code made} runs as soon as the copy exists. It fails if the image was written to meanwhile. */
    public CompletableFuture<Done> copy(String image, String to, Runnable made) {
        ImageSurvey survey = new ImageSurvey(driver);
        Set<String> both = Set.of(image, to);
        // A folder outside any pool can be reached only during a survey, which keeps all others waiting.
        return survey.look(both)
                .thenCompose(storage -> both.stream()
                                .flatMap(each -> storage.folderOf(each).stream())
                                .anyMatch(folder -> folder.pool().startsWith(Pool.TEMPORARY))
                        ? survey.within(both, open -> copy(open, image, to, made))
                        : copy(storage, image, to, made));
    }

    private CompletableFuture<Done> copy(StorageMap storage, String image, String to, Runnable made) {
        Volume original = storage.volume(image)
                .orElseThrow(() -> new ExplainedException(
                        UserFiles.about(image, new Deletability(storage, List.of()).obstacle(image)), ""));
        Volumes volumes = new Volumes(driver);
        return volumes.pool(storage.folderOf(to).map(StorageMap.Folder::pool).orElse(HostPaths.folder(to)))
                .thenCompose(pool -> volumes.copy(original, pool, HostPaths.fileName(to)))
                .thenRun(made)
                .thenCompose(done -> volumes.describe(original.pool(), original.name()))
                .thenApply(after -> {
                    if (!after.fingerprint().equals(original.fingerprint())) {
                        throw new ExplainedException(Text.of("cloning.written", image), "");
                    }
                    return Done.DONE;
                });
    }
}
