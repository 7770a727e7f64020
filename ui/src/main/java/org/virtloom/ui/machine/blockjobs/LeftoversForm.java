package org.virtloom.ui.machine.blockjobs;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virtloom.connection.operation.blockjob.DeleteUnusedImages;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.device.Disks;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.jobs.CheckedForm;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;

/** Deletes the images that a job left unused: only those that the user ticks, and only if nothing refers to them. */
final class LeftoversForm {
    private LeftoversForm() {}

    static void open(BlockJobsViewModel.Context context, List<Disks.Image> leftovers, Runnable whenAllGone) {
        List<Field> boxes = IntStream.range(0, leftovers.size())
                .mapToObj(index ->
                        new Field("delete-" + index, leftovers.get(index).source(), Field.Kind.FLAG, ""))
                .toList();
        CheckedForm.Request<Set<Text>, Done> request = () -> {
            List<String> ticked =
                    boxes.stream().filter(Field::isOn).map(Field::label).toList();
            if (ticked.isEmpty()) {
                throw new InputException(Text.of("blocks.delete.tick"));
            }
            return new DeleteUnusedImages(context.machine().connection(), ticked);
        };
        boxes.forEach(box -> box.check(unused -> request.operation()));
        CheckedForm<Set<Text>, Done> checks =
                new CheckedForm<>(context.jobs(), context.machine(), request).following(boxes);
        checks.check();
        context.prompts()
                .fill(new FormViewModel(
                                Messages.get("blocks.delete.title", boxes.size()),
                                Messages.get(
                                        "blocks.delete.intro",
                                        context.machine().host().name()),
                                Messages.get("blocks.delete.button"),
                                Stream.concat(boxes.stream(), Stream.of(checks.field()))
                                        .toList(),
                                () -> {
                                    boolean all = boxes.stream().allMatch(Field::isOn);
                                    return checks.submit().thenApply(outcome -> {
                                        if (all && outcome.isSuccess()) {
                                            whenAllGone.run();
                                        }
                                        return outcome;
                                    });
                                })
                        .destructive());
    }
}
