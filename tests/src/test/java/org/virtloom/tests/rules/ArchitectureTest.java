package org.virtloom.tests.rules;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noMethods;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Opener;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.model.domain.VirshCommand;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;

@Tag("architecture")
class ArchitectureTest {
    private static final String MODEL = "org.virtloom.model..";
    private static final String CONNECTION = "org.virtloom.connection..";
    private static final String UI = "org.virtloom.ui..";
    private static final JavaClasses PRODUCT =
            new ClassFileImporter().importPackages("org.virtloom.model", "org.virtloom.connection", "org.virtloom.ui");

    @Test
    void importsRunOneWay() {
        noClasses()
                .that()
                .resideInAPackage(MODEL)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(CONNECTION, UI, "javafx..")
                .check(PRODUCT);
        noClasses()
                .that()
                .resideInAPackage(CONNECTION)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(UI, "javafx..")
                .check(PRODUCT);
    }

    @Test
    void theModelHasNoSocketsOrThreads() {
        noClasses()
                .that()
                .resideInAPackage(MODEL)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.net..", "java.nio.channels..", "java.util.concurrent..")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(Thread.class, ProcessBuilder.class)
                .check(PRODUCT);
    }

    @Test
    void textsBecomeProseOnlyAtTheEdge() {
        noClasses()
                .that()
                .resideInAnyPackage(MODEL, CONNECTION)
                .and()
                .doNotBelongToAnyOf(Text.class, Messages.class)
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Messages.class)
                .check(PRODUCT);
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("org.virtloom.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void viewModelsKnowNoWidgets() {
        noClasses()
                .that()
                .haveNameMatching(".*ViewModel(\\$.*)?")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("javafx.scene..", "javafx.stage..", "org.virtloom.ui.kit.widgets..")
                .check(PRODUCT);
    }

    @Test
    void viewsKnowNothingOfConnections() {
        DescribedPredicate<JavaClass> views = DescribedPredicate.describe(
                "use widgets",
                type -> type.getDirectDependenciesFromSelf().stream()
                        .anyMatch(dependency ->
                                dependency.getTargetClass().getPackageName().startsWith("javafx.scene")));
        noClasses()
                .that(views)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(CONNECTION)
                .check(PRODUCT);
    }

    @Test
    void theUiHoldsNoDriverAndMakesNoCalls() {
        noClasses()
                .that()
                .resideInAPackage(UI)
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Driver.class, Opener.class, Steps.class)
                .orShould()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "org.virtloom.connection.api..",
                        "org.virtloom.connection.calls..",
                        "org.virtloom.connection.rpc..")
                .check(PRODUCT);
    }

    @Test
    void theUiWritesNoVirshCommands() {
        noClasses()
                .that()
                .resideInAPackage(UI)
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(VirshCommand.class)
                .check(PRODUCT);
    }

    @Test
    void noOperationRunsWithoutItsChecks() {
        noMethods()
                .that()
                .areDeclaredInClassesThat()
                .implement(Operation.class)
                .should()
                .haveNameMatching("run|queue|check")
                .check(PRODUCT);
        noClasses()
                .that()
                .resideInAPackage(UI)
                .should()
                .callMethodWhere(DescribedPredicate.describe(
                        "skip the checks",
                        call -> call.getName().equals("perform")
                                && call.getTargetOwner().isAssignableTo(Operation.class)))
                .check(PRODUCT);
    }

    @Test
    void theUiThreadNeverWaitsForAHost() {
        noClasses()
                .that()
                .resideInAPackage(UI)
                .and()
                .resideOutsideOfPackages("..cli..", "..app..", "..settings..")
                .should()
                .callMethod(CompletableFuture.class, "join")
                .orShould()
                .callMethod(CompletableFuture.class, "get")
                .check(PRODUCT);
    }
}
