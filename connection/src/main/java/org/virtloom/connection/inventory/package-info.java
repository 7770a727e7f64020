/** The live picture of a host's machines, from events and polling. */
package org.virtloom.connection.inventory;
