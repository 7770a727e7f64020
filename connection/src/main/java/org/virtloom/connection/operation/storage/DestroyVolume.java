package org.virtloom.connection.operation.storage;

import java.util.List;
import java.util.Set;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.calls.VolumeDelete;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.calls.VolumeWipe;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.storage.Deletability;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.storage.VolumeAction;
import org.virtloom.model.text.Text;

/** Deletes a volume or fills it with zeros, unless anything uses it. */
public record DestroyVolume(Host host, Volume volume, boolean onlyWipe) implements Operation<Done, Done> {

    public static DestroyVolume deleting(Host host, Volume volume) {
        return new DestroyVolume(host, volume, false);
    }

    public static DestroyVolume wiping(Host host, Volume volume) {
        return new DestroyVolume(host, volume, true);
    }

    @Override
    public Job.Description description() {
        return Job.Description.onHost(
                host,
                onlyWipe
                        ? Text.of("storage.wipeVolume", volume.name())
                        : Text.of("storage.deleteVolume", volume.name()),
                List.of(VolumeChecks.command(onlyWipe ? "vol-wipe" : "vol-delete", volume)));
    }

    @Override
    public boolean needsOwnConnection() {
        return onlyWipe;
    }

    @Override
    public Checked<Done> inspect(Steps steps) {
        new VolumeChecks(steps).poolThatCan(volume.pool(), onlyWipe ? VolumeAction.WIPE : VolumeAction.DELETE);
        String image = volume.location();
        Deletability check = new Deletability(
                new ImageSurvey(steps.driver()).wholeHost(Set.of(image)).join(), List.of(image));
        steps.require(
                check.protection(image).isEmpty(),
                "volume-of-backup",
                Text.of("storage.leftAlone", volume.name(), check.protection(image)));
        Text obstacle = check.obstacle(image);
        steps.require(
                obstacle.isEmpty(),
                check.users(image).isEmpty() ? "volume-gone" : "volume-in-use",
                Text.of("storage.leftAlone", volume.name(), obstacle));
        return Checked.of(
                Done.DONE,
                check.doubts().stream()
                        .map(doubt -> Finding.of("use-unknown", Verdict.WARNING, doubt))
                        .toList());
    }

    @Override
    public Outcome<Done> perform(Steps steps, Done checked) {
        VolumeRef ref =
                new Volumes(steps.driver()).lookUp(volume.pool(), volume.name()).join();
        steps.call(onlyWipe ? new VolumeWipe(ref) : new VolumeDelete(ref));
        return Outcome.succeeded(onlyWipe ? Text.of("storage.wiped") : Text.of("resources.deleted"));
    }
}
