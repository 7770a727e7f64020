package org.virtloom.ui.machine.editing;

import java.util.List;
import java.util.stream.Collectors;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import org.virtloom.model.cpu.CpuSet;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.ui.kit.Field;

/**
 * The CPU pinning of all of a machine's threads. One thread is selected at a time. Its text field and the grid show the
 * same value.
 */
public final class PinningViewModel {
    static final String FIELD_ID = "pins";

    final ObjectProperty<Field> chosen;

    private final List<Field> threads;
    private final CpuSet online;
    private final Field whole = new Field(FIELD_ID, "", Field.Kind.TEXT, "");

    PinningViewModel(List<Field> threads, CpuSet online) {
        this.threads = threads;
        this.online = online;
        chosen = new SimpleObjectProperty<>(threads.get(0));
        threads.forEach(thread -> {
            thread.check(text -> {
                if (thread.isChanged() && CpuSet.parse(text).length() > online.length()) {
                    throw new InputException(Text.of("edit.noSuchCpu", online.length() - 1));
                }
            });
            thread.value()
                    .subscribe((before, after) ->
                            whole.value().set(threads.stream().map(Field::text).collect(Collectors.joining(";"))));
        });
        whole.check(unused -> {
            for (Field thread : threads) {
                if (!thread.problem().isEmpty()) {
                    throw new InputException(Text.of("edit.formTitle", thread.label(), thread.problem()));
                }
            }
        });
    }

    /** One form field that represents all the pins. */
    Field asOneField() {
        return whole;
    }

    List<Field> threads() {
        return threads;
    }

    CpuSet online() {
        return online;
    }

    /** The chosen thread's CPUs; none while its text cannot be read. */
    CpuSet cpus() {
        try {
            return CpuSet.parse(chosen.get().text());
        } catch (InputException e) {
            return CpuSet.NONE;
        }
    }

    void setCpus(CpuSet cpus) {
        chosen.get().value().set(cpus.toString());
    }
}
