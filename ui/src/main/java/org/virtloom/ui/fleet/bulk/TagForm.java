package org.virtloom.ui.fleet.bulk;

import java.util.List;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;

/** The form for one machine's tags. */
final class TagForm {
    private TagForm() {}

    static FormViewModel of(MachineViewModel machine, JobsViewModel jobs) {
        List<String> seen = machine.tags();
        Field tags = BulkAction.tagField("tags", Messages.get("machines.column.TAGS"), String.join(", ", seen));
        String title = Messages.get("fleet.tags.title", machine.name());
        return new FormViewModel(
                title, Messages.get("fleet.tags.intro"), Messages.get("common.save"), List.of(tags), () -> {
                    List<String> wanted = BulkAction.tagsIn(tags);
                    return jobs.run(machine, BulkAction.tagging(machine, without(wanted, seen), without(seen, wanted)));
                });
    }

    private static List<String> without(List<String> tags, List<String> others) {
        return tags.stream().filter(tag -> !others.contains(tag)).toList();
    }
}
