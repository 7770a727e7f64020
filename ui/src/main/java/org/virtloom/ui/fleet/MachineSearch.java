package org.virtloom.ui.fleet;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.search.Query;
import org.virtloom.model.text.CurrentLanguage;
import org.virtloom.model.text.Words;

/** What the search language finds in a machine, in the window and on the command line. */
public final class MachineSearch {
    /** The properties of a machine that can be searched. */
    public interface Facts {
        Domain domain();

        Optional<DomainOutline> outline();

        StateText stateText();

        List<String> hostNames();

        List<String> addresses();
    }

    private static final Set<String> STATES =
            Set.of("running", "paused", "off", "saved", "crashed", "asleep", "trouble", "stale");

    private MachineSearch() {}

    public static Query parse(String text, List<? extends Facts> among) {
        return Query.parse(
                text,
                (field, word) -> field == Query.Field.STATE
                        ? STATES.contains(word)
                        : among.stream()
                                .anyMatch(machine ->
                                        values(machine, field).stream().anyMatch(word::equalsIgnoreCase)));
    }

    public static List<String> values(Facts machine, Query.Field field) {
        Optional<DomainOutline> outline = machine.outline();
        return switch (field) {
            case NAME -> List.of(machine.domain().name());
            case TITLE -> List.of(outline.isPresent() ? outline.get().title() : "");
            case TAG -> outline.isPresent() ? outline.get().tags() : List.of();
            case UUID -> List.of(machine.domain().uuid().toString());
            case MAC -> each(outline.map(DomainOutline::interfaces), DomainOutline.Nic::mac);
            case IP -> machine.addresses();
            case DISK -> each(outline.map(DomainOutline::disks), DomainOutline.Disk::source);
            case HOST -> machine.hostNames();
            // In English, so that a search means the same in the window, in a plan and in a script.
            case STATE ->
                List.of(
                        Words.of(machine.stateText().look()),
                        CurrentLanguage.forScripts(machine.stateText()::state),
                        machine.domain().state().virshWord());
        };
    }

    // A loop, since this runs ten thousand times for each key that is typed.
    private static <T> List<String> each(Optional<List<T>> devices, Function<T, String> text) {
        List<String> texts = new ArrayList<>(2);
        for (T device : devices.orElse(List.of())) {
            texts.add(text.apply(device));
        }
        return texts;
    }
}
