package org.virtloom.ui.machine.editing;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.virtloom.model.cpu.CpuSet;
import org.virtloom.model.creation.Step;
import org.virtloom.model.device.Device;
import org.virtloom.model.edit.Mutation;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.ui.kit.Field;

/** The fields of one editing form, and the change that their values describe. */
public final class Draft {
    /** Reads the form's fields. The result no longer depends on them, so it can be applied on another thread. */
    public interface Answers {
        Mutation mutation() throws InputException;
    }

    /** A volume to make first, if any. */
    public interface Preparation {
        Optional<NewVolume> volume() throws InputException;
    }

    final String title;
    final List<Field> fields = new ArrayList<>();
    final List<Answers> answers = new ArrayList<>();
    final List<Consumer<XmlElement>> rebasers = new ArrayList<>();
    String intro = "";
    String button = Messages.get("edit.apply");
    Preparation preparation = Optional::empty;
    Supplier<Optional<Step.Import>> imported = Optional::empty;
    Optional<PinningViewModel> pinning = Optional.empty();
    Predicate<XmlElement> concerns = domain -> true;

    public Draft(String title) {
        this.title = title;
    }

    public Draft intro(String text) {
        intro = text;
        return this;
    }

    public Draft button(String label) {
        button = label;
        return this;
    }

    public Draft fields(List<Field> more) {
        fields.addAll(more);
        return this;
    }

    public Draft change(Answers change) {
        answers.add(change);
        return this;
    }

    public Draft first(Preparation volume) {
        preparation = volume;
        return this;
    }

    /** Sets the image that must first be imported as a volume, if any. */
    public Draft importing(Supplier<Optional<Step.Import>> image) {
        imported = image;
        return this;
    }

    /** Sets the device that the form edits. It may be in only the running or only the saved XML. */
    public Draft about(String deviceKey) {
        concerns = domain -> Device.find(domain, deviceKey).isPresent();
        return this;
    }

    /** Shows settings of the domain, and writes those that change. */
    public Draft domain(SettingFields settings) {
        rebasers.add(settings::rebase);
        return fields(settings.fields()).change(() -> settings.changes()::writeTo);
    }

    /** Shows settings of one device, and writes those that change. */
    public Draft device(String key, SettingFields settings) {
        rebasers.add(domain -> Device.find(domain, key).map(Device::xml).ifPresent(settings::rebase));
        return about(key).fields(settings.fields()).change(() -> Mutation.onDevice(key, settings.changes()::writeTo));
    }

    /** Shows the pinning grid. */
    public Draft pins(SettingFields settings, CpuSet onlineCpus) {
        PinningViewModel grid = new PinningViewModel(settings.fields(), onlineCpus);
        pinning = Optional.of(grid);
        rebasers.add(settings::rebase);
        return fields(List.of(grid.asOneField())).change(() -> settings.changes()::writeTo);
    }

    /** Keeps a custom field in sync with the XML that is shown. */
    public Draft following(Field field, Function<XmlElement, String> read) {
        rebasers.add(domain -> field.rebase(read.apply(domain)));
        return fields(List.of(field));
    }
}
