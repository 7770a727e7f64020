package org.virtloom.ui.jobs;

import org.virtloom.ui.fleet.FleetViewModel;

/** The jobs that libvirt runs on whole machines. */
public final class DomainJobsViewModel {
    public DomainJobsViewModel(FleetViewModel fleet, MachineJobs jobs) {}
}
