package staff;

import java.time.LocalDate;

public class Employee extends Details {
  private final LocalDate hired;

  Employee(String name, String role, Integer desk, LocalDate hired) {
    setName(name);
    setRole(role);
    setDesk(desk);
    this.hired = hired;
  }

  Employee(Details details, LocalDate hired) {
    this(details.getName(), details.getRole(), details.getDesk(), hired);
  }

  public LocalDate getHired() { return hired; }
}
