package org.virtloom.connection.operation.blockjob;

import java.util.List;
import java.util.Set;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.storage.Deletability;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Text;

/** Deletes images that a block job has left, upper ones first, unless anything refers to one of them. */
public record DeleteUnusedImages(Host host, List<String> images) implements Operation<Set<Text>, Done> {
    @Override
    public Job.Description description() {
        return Job.Description.of(
                Text.of("blocks.delete.title", images.size()),
                VirshCommand.allOnHost(
                        host.uri(),
                        images.stream()
                                .map(image -> List.of("vol-delete", "--vol", image))
                                .toList()));
    }

    /** The plan is the warnings that the user must accept. */
    @Override
    public Checked<Set<Text>> inspect(Steps steps) {
        Deletability check = new Deletability(
                new ImageSurvey(steps.driver()).wholeHost(Set.copyOf(images)).join(), images);
        return Checked.of(Set.copyOf(check.doubts()), check.findings());
    }

    @Override
    public Outcome<Done> perform(Steps steps, Set<Text> doubts) {
        for (String image : images) {
            // This checks the image's users again, since the connection may have been down meanwhile.
            new ImageSurvey(steps.driver()).delete(List.of(image), doubts).join();
            steps.keepAlso(Text.of("blocks.delete.done", image));
        }
        return Outcome.succeeded(Text.of("blocks.delete.done", Listing.of(images)));
    }
}
