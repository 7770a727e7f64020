package org.virtloom.connection.operation.blockjob;

import java.util.List;
import org.virtloom.connection.api.block.BlockJobs;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.BlockedException;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.block.BlockJob;
import org.virtloom.model.check.Checked;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Text;

/** Changes the speed limit of a disk's job. The bandwidth is in bytes a second; 0 is no limit. */
public record LimitBlockJob(Host host, Domain machine, String disk, long bandwidth)
        implements Operation<BlockJob, Done> {
    @Override
    public Job.Description description() {
        return Job.Description.onMachine(
                        machine,
                        Text.of("blocks.bandwidth.job", disk, machine.name()),
                        VirshCommand.on(
                                host.uri(),
                                machine,
                                List.of("blockjob", disk, "--bandwidth", Long.toString(bandwidth), "--bytes")))
                .alongside();
    }

    @Override
    public Checked<BlockJob> inspect(Steps steps) {
        return Checked.of(new BlockJobs(steps.driver())
                .on(machine, disk)
                .join()
                .orElseThrow(() -> new BlockedException("job-gone", Text.of("blocks.gone"))));
    }

    @Override
    public Outcome<Done> perform(Steps steps, BlockJob running) {
        new BlockJobs(steps.driver()).setBandwidth(machine, disk, bandwidth).join();
        return Outcome.succeeded(Text.of("blocks.bandwidth.done"));
    }
}
