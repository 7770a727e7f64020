package org.virtloom.connection.operation.transfer;

import java.nio.file.Path;
import java.util.List;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.operation.storage.VolumeChecks;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.storage.VolumeAction;
import org.virtloom.model.text.Text;

/** Makes a new volume from a file on this computer. */
public record UploadVolume(Host host, Path file, String pool, String name) implements Operation<Done, Volume> {

    @Override
    public Job.Description description() {
        return Job.Description.onHost(
                host,
                Text.of("storage.uploadJob", name, pool),
                List.of(
                        List.of("vol-create-as", "--pool", pool, "--name", name, "0"),
                        List.of("vol-upload", "--pool", pool, "--vol", name, "--file", file.toString(), "--sparse")));
    }

    @Override
    public boolean needsOwnConnection() {
        return true;
    }

    @Override
    public Checked<Done> inspect(Steps steps) {
        steps.requireNo("bad-file", Upload.obstacle(file));
        VolumeChecks checks = new VolumeChecks(steps);
        steps.require(
                checks.poolThatCan(pool, VolumeAction.CREATE).can(VolumeAction.TRANSFER),
                "pool-cannot",
                Text.of("storage.poolCannot", pool));
        checks.requireFree(pool, name);
        return Checked.of(Done.DONE);
    }

    @Override
    public Outcome<Volume> perform(Steps steps, Done checked) {
        steps.offerCancel("cancel-transfer");
        steps.job().setQuitWarning(Text.of("storage.uploadQuit"));
        return Outcome.succeeded(Text.of("storage.uploaded"), new Upload(steps).of(file, pool, name));
    }
}
