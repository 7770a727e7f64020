package org.virtloom.connection.operation.storage;

import java.util.List;
import java.util.Set;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.calls.VolumeResize;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.storage.Deletability;
import org.virtloom.model.storage.Gibibytes;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.storage.VolumeAction;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Size;
import org.virtloom.model.text.Text;

/** Makes a volume larger, unless a machine runs on it or another image is built on it. */
public record GrowVolume(Host host, Volume volume, long bytes) implements Operation<Done, Done> {

    @Override
    public Job.Description description() {
        return Job.Description.onHost(
                host,
                Text.of("storage.growVolume", volume.name()),
                List.of(VolumeChecks.command("vol-resize", volume, bytes + "B")));
    }

    @Override
    public Checked<Done> inspect(Steps steps) {
        VolumeChecks checks = new VolumeChecks(steps);
        checks.poolThatCan(volume.pool(), VolumeAction.GROW);
        StorageMap storage = new ImageSurvey(steps.driver())
                .wholeHost(Set.of(volume.location()))
                .join();
        steps.requireNo("volume-of-backup", new Deletability(storage, List.of()).protection(volume.location()));
        List<String> writers = checks.writers(volume, storage);
        steps.require(writers.isEmpty(), "volume-in-use", Text.of("storage.growLive", Listing.of(writers)));
        List<Text> above = storage.builtOn(volume.location());
        steps.require(above.isEmpty(), "image-has-overlays", Text.of("storage.neededBy", Listing.of(above)));
        // libvirt uses the size that it last saw, and would truncate a volume that has grown since.
        long capacity = checks.volume(volume).size().capacity();
        steps.require(bytes >= capacity, "would-shrink", Text.of("edit.noShrink", Gibibytes.of(capacity)));
        return Checked.of(Done.DONE);
    }

    @Override
    public Outcome<Done> perform(Steps steps, Done checked) {
        steps.call(new VolumeResize(
                new Volumes(steps.driver()).lookUp(volume.pool(), volume.name()).join(), bytes, 0));
        return Outcome.succeeded(Text.of("disks.grown", new Size(bytes)));
    }
}
