package staff;

import java.math.BigDecimal;
import java.time.LocalDate;

public class Employee {
  private String name;
  private String role;
  private LocalDate hired;
  private BigDecimal salary;

  public String getName() { return name; }
  public void setName(String name) { this.name = name; }
  public String getRole() { return role; }
  public void setRole(String role) { this.role = role; }
  public LocalDate getHired() { return hired; }
  public void setHired(LocalDate hired) { this.hired = hired; }
  public BigDecimal getSalary() { return salary; }
  public void setSalary(BigDecimal salary) { this.salary = salary; }
}
