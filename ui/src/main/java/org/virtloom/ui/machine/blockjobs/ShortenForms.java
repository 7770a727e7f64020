package org.virtloom.ui.machine.blockjobs;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virtloom.model.block.BlockPlan;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.kit.Field;

/** The fields of "Merge down" and "Flatten", which start from the range that was picked in the picture. */
final class ShortenForms {
    private ShortenForms() {}

    static PlanFormViewModel merge(BlockJobsViewModel.Context context, BlockPlan.Commit picked) {
        BackingChain chain = picked.chain();
        int count = chain.layers().size();
        Field top =
                position("top", Messages.get("blocks.merge.top"), picked.top()).offer(images(chain, 0, count - 1));
        Field base = position("base", Messages.get("blocks.merge.base"), picked.base())
                .offer(images(chain, 1, count));
        PlanFormViewModel.Planner planner = () -> {
            if (chosen(base) <= chosen(top)) {
                throw new InputException(Text.of("blocks.merge.order"));
            }
            return new BlockPlan.Commit(chain, chosen(top), chosen(base));
        };
        base.check(unused -> planner.plan());
        return new PlanFormViewModel(
                context,
                new PlanFormViewModel.Wording(
                        title(context, picked),
                        Messages.get("blocks.merge.intro", context.machine().name(), chain.target()),
                        Messages.get("blocks.merge.button")),
                List.of(top, base),
                planner);
    }

    static PlanFormViewModel flatten(BlockJobsViewModel.Context context, BlockPlan.Pull picked) {
        BackingChain chain = picked.chain();
        int count = chain.layers().size();
        Field base = position("base", Messages.get("blocks.flatten.base"), picked.base())
                .offer(Stream.concat(
                                Stream.of(
                                        new Field.Choice(Integer.toString(count), Messages.get("blocks.flatten.none"))),
                                images(chain, 2, count).stream())
                        .toList());
        return new PlanFormViewModel(
                context,
                new PlanFormViewModel.Wording(
                        title(context, picked),
                        Messages.get("blocks.flatten.intro", context.machine().name(), chain.target()),
                        Messages.get("blocks.flatten.button")),
                List.of(base),
                () -> new BlockPlan.Pull(chain, chosen(base)));
    }

    private static String title(BlockJobsViewModel.Context context, BlockPlan plan) {
        return Messages.of(
                "blocks.title",
                plan.kind(),
                plan.chain().target(),
                context.machine().name());
    }

    private static Field position(String id, String label, int initial) {
        return new Field(id, label, Field.Kind.CHOICE, Integer.toString(initial));
    }

    private static int chosen(Field field) {
        return Integer.parseInt(field.text());
    }

    private static List<Field.Choice> images(BackingChain chain, int from, int until) {
        return IntStream.range(from, until)
                .mapToObj(position -> {
                    String source = chain.layers().get(position).source();
                    return new Field.Choice(
                            Integer.toString(position),
                            Messages.get("blocks.imageIn", HostPaths.fileName(source), HostPaths.folder(source)));
                })
                .toList();
    }
}
