package org.virtloom.connection.operation.transfer;

import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.virtloom.connection.api.storage.HeldFolders;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.calls.PoolLookup;
import org.virtloom.connection.calls.PoolRef;
import org.virtloom.connection.calls.VolumeClone;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.ExplainedException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.operation.Steps;
import org.virtloom.model.storage.Deletability;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.UserFiles;

/** Gives access to an image on the host as a volume, even if it is outside any pool. */
public record HostImages(Steps steps) {

    public <T> T using(String image, Function<Volume, T> work) {
        return new HeldFolders(steps.driver())
                .around(
                        Set.of(image),
                        open -> CompletableFuture.supplyAsync(
                                () -> work.apply(volume(open, image)), task -> Worker.spawn("operation", task)))
                .join();
    }

    /** Makes the host convert an image to another format, without a backing file. */
    public Volume convert(Volume original, NewVolume wanted) {
        VolumeRef from = new Volumes(steps.driver())
                .lookUp(original.pool(), original.name())
                .join();
        PoolRef into = steps.call(new PoolLookup(wanted.pool()));
        String image = wanted.pool() + "/" + wanted.name();
        steps.stopIfCancelled();
        steps.make(
                image,
                () -> steps.driver().call(new VolumeClone(into, wanted.toXml(), from)),
                made -> new ImageSurvey(steps.driver()).discard(image).join());
        steps.stopIfCancelled();
        return new Volumes(steps.driver())
                .describe(wanted.pool(), wanted.name())
                .join();
    }

    /** Removes a volume that an earlier step has made, and that is no longer needed. */
    public void removeScratch(Volume scratch) {
        removeScratch(scratch.location());
    }

    /** The same, with the name under which its step registered the undo. */
    public void removeScratch(String scratch) {
        try {
            steps.undo(scratch);
        } catch (RuntimeException failure) {
            if (!(Futures.unwrap(failure) instanceof ConnectionException)
                    || ConnectionException.hidesOutcome(failure)) {
                throw failure;
            }
            // The host never got the call. Try again, rather than lose a long transfer.
            steps.undo(scratch);
        }
    }

    /**
     * The name of a volume that exists only while an operation runs. If Virtloom is killed, the name shows its purpose.
     */
    public static String scratchName(String purpose) {
        return "virtloom-" + purpose + "-" + UUID.randomUUID() + ".part";
    }

    private static Volume volume(StorageMap storage, String image) {
        return storage.volume(image)
                .orElseThrow(() -> new ExplainedException(
                        UserFiles.about(image, new Deletability(storage, List.of()).obstacle(image)), ""));
    }
}
