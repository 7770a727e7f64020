package org.virtloom.connection.operation.storage;

import java.util.ArrayList;
import java.util.List;
import org.virtloom.connection.calls.PoolLookup;
import org.virtloom.connection.calls.VolumeCreate;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.storage.VolumeAction;
import org.virtloom.model.text.Text;

/** Makes an empty volume. */
public record CreateVolume(Host host, NewVolume volume) implements Operation<Done, Done> {

    @Override
    public Job.Description description() {
        List<String> virsh = new ArrayList<>(List.of(
                "vol-create-as", "--pool", volume.pool(), "--name", volume.name(), volume.capacityBytes() + "B"));
        if (!volume.format().isEmpty()) {
            virsh.addAll(List.of("--allocation", "0", "--format", volume.format()));
        }
        return Job.Description.onHost(host, Text.of("storage.createVolume", volume.name()), List.of(virsh));
    }

    @Override
    public Checked<Done> inspect(Steps steps) {
        VolumeChecks checks = new VolumeChecks(steps);
        checks.poolThatCan(volume.pool(), VolumeAction.CREATE);
        checks.requireFree(volume.pool(), volume.name());
        return Checked.of(Done.DONE);
    }

    @Override
    public Outcome<Done> perform(Steps steps, Done checked) {
        steps.call(new VolumeCreate(steps.call(new PoolLookup(volume.pool())), volume.toXml()));
        return Outcome.succeeded(Text.of("resources.created"));
    }
}
