package org.virtloom.ui.machine.overview;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import javafx.beans.property.SimpleStringProperty;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.edit.Mutation;
import org.virtloom.model.setting.DomainSetting;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.machine.editing.Draft;
import org.virtloom.ui.machine.editing.EditContext;
import org.virtloom.ui.machine.editing.SettingFields;

/**
 * The fields for a machine's memory or vCPUs, and for their maximum, which is empty while it equals the amount. A field
 * that the user has not edited shows its resulting value.
 */
final class SizeFields {
    /** Memory or vCPUs. */
    interface Measure {
        long current(DomainOutline machine);

        long maximum(DomainOutline machine);

        long read(String text) throws InputException;

        String write(long value);

        String words(long value);

        void set(XmlElement domain, long value) throws InputException;

        void setMaximum(XmlElement domain, long value) throws InputException;
    }

    final Field amount;
    final Field maximum;
    private final Measure measure;
    private final DomainSetting amountSetting;
    private final List<Consumer<XmlElement>> followers = new ArrayList<>();
    private XmlElement shown;

    SizeFields(EditContext context, Measure measure, DomainSetting amountSetting, DomainSetting maximumSetting) {
        this.measure = measure;
        this.amountSetting = amountSetting;
        shown = context.configuration();
        amount = SettingFields.plain(amountSetting, measure.write(measure.current(DomainOutline.of(shown))))
                .required();
        maximum =
                SettingFields.plain(maximumSetting, maximumIn(shown)).hint(Messages.of("overview.same", amountSetting));
        amount.check(text -> {
            measure.read(text);
            if (amount.isChanged()) {
                measure.set(shown.copy(), measure.read(text));
            }
        });
        maximum.check(text -> {
            if (maximum.isChanged() && amount.problem().isEmpty()) {
                if (!text.isBlank() && measure.read(text) < measure.read(amount.text())) {
                    throw new InputException(
                            Text.of("overview.underAmount", measure.words(measure.read(amount.text()))));
                }
                mutation().apply(shown.copy());
            }
        });
        maximum.noting(new SimpleStringProperty(Messages.get("overview.maximumNote")));
        amount.value().subscribe((before, after) -> follow());
        maximum.value().subscribe((before, after) -> tellFollowers());
    }

    /** Shows a note below the amount: what the host has, and when a change will apply. */
    void note(Function<Long, String> remark) {
        amount.noting(amount.value().map(text -> {
            try {
                return remark.apply(measure.read(text)).strip();
            } catch (InputException shownByTheField) {
                return "";
            }
        }));
    }

    /** Adds a listener that gets the resulting XML, for other fields that depend on the maximum. */
    void onOutcome(Consumer<XmlElement> follower) {
        followers.add(follower);
    }

    /** The document as these fields would leave it; empty while they have a problem. */
    Optional<XmlElement> outcome() {
        try {
            XmlElement changed = shown.copy();
            mutation().apply(changed);
            return Optional.of(changed);
        } catch (InputException shownByTheField) {
            return Optional.empty();
        }
    }

    Draft addTo(Draft draft) {
        return draft.following(amount, domain -> {
                    shown = domain;
                    return measure.write(measure.current(DomainOutline.of(domain)));
                })
                .following(maximum, domain -> {
                    tellFollowers();
                    return followedMaximum();
                })
                .change(this::mutation);
    }

    private Mutation mutation() throws InputException {
        long wanted = measure.read(amount.text());
        boolean amountChanged = amount.isChanged();
        boolean maximumChanged = maximum.isChanged();
        long most = maximumChanged && !maximum.text().isBlank() ? measure.read(maximum.text()) : wanted;
        return domain -> {
            if (maximumChanged) {
                measure.setMaximum(domain, most);
            }
            // Changing the amount must not change a maximum that the user has entered.
            if (amountChanged && maximumChanged) {
                amountSetting.write(domain, measure.write(wanted));
            } else if (amountChanged) {
                measure.set(domain, wanted);
            }
        };
    }

    private void follow() {
        maximum.rebase(followedMaximum());
        tellFollowers();
    }

    private void tellFollowers() {
        outcome().ifPresent(domain -> followers.forEach(follower -> follower.accept(domain)));
    }

    private String followedMaximum() {
        XmlElement changed = shown.copy();
        try {
            if (!maximum.isChanged()) {
                measure.set(changed, measure.read(amount.text()));
            }
            return maximumIn(changed);
        } catch (InputException shownByTheField) {
            return maximumIn(shown);
        }
    }

    private String maximumIn(XmlElement domain) {
        DomainOutline machine = DomainOutline.of(domain);
        return measure.maximum(machine) == measure.current(machine) ? "" : measure.write(measure.maximum(machine));
    }
}
