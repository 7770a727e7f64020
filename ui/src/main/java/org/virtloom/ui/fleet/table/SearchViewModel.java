package org.virtloom.ui.fleet.table;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.search.Query;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.text.Words;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.settings.Settings;
import org.virtloom.ui.settings.SettingsStore;

/** The text in the search field, and the searches that are saved. */
public final class SearchViewModel {
    private static final Set<String> STATES =
            Set.of("running", "paused", "off", "saved", "crashed", "asleep", "trouble", "stale");

    private final StringProperty text = new SimpleStringProperty("");
    private final SettingsStore settings;

    SearchViewModel(SettingsStore settings) {
        this.settings = settings;
    }

    public StringProperty text() {
        return text;
    }

    Query query(List<MachineViewModel> among) {
        return Query.parse(
                text.get(),
                (field, word) -> field == Query.Field.STATE
                        ? STATES.contains(word)
                        : among.stream()
                                .anyMatch(machine ->
                                        values(machine, field).stream().anyMatch(word::equalsIgnoreCase)));
    }

    static List<String> values(MachineViewModel machine, Query.Field field) {
        return switch (field) {
            case NAME -> List.of(machine.name());
            case TITLE -> List.of(machine.title());
            case TAG -> machine.tags();
            case UUID -> List.of(machine.domain().uuid().toString());
            case MAC -> each(machine.outline().map(DomainOutline::interfaces), DomainOutline.Nic::mac);
            case IP -> machine.host().addresses().of(machine);
            case DISK -> each(machine.outline().map(DomainOutline::disks), DomainOutline.Disk::source);
            case HOST -> List.of(machine.host().name());
            case STATE ->
                List.of(
                        Words.of(machine.stateText().look()),
                        machine.stateText().state(),
                        machine.domain().state().virshWord());
        };
    }

    ObservableValue<Map<String, String>> saved() {
        return settings.settings().map(Settings::searches);
    }

    Command apply(String name) {
        return Command.always(
                "saved-search", name, () -> text.set(saved().getValue().getOrDefault(name, "")));
    }

    Command save(Prompts prompts) {
        return new Command(
                "save-search",
                Messages.get("fleet.search.save"),
                text.map(typed -> typed.isBlank() ? Messages.get("fleet.search.nothing") : ""),
                () -> {
                    String query = text.get().strip();
                    Field name = new Field("name", Messages.get("fleet.search.name"), Field.Kind.TEXT, "")
                            .required()
                            .check(typed -> {
                                if (saved().getValue().containsKey(typed.strip())) {
                                    throw new InputException(Text.of("fleet.search.taken"));
                                }
                            });
                    prompts.fill(new FormViewModel(
                            Messages.get("fleet.search.saveTitle"),
                            query,
                            Messages.get("common.save"),
                            List.of(name),
                            () -> {
                                String chosen = name.text().strip();
                                settings.update(all -> all.withSearch(chosen, Optional.of(query)));
                                return completedFuture(chosen);
                            }));
                });
    }

    Command forget(String name) {
        return Command.always(
                "forget-search", name, () -> settings.update(all -> all.withSearch(name, Optional.empty())));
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
