package staff;

/** What a client may write. Spring reads a Collection+JSON template with no conversion, so these are JSON's own types. */
public class Details {
  private String name;
  private String role;
  private Integer desk;

  public String getName() { return name; }
  public void setName(String name) { this.name = name; }
  public String getRole() { return role; }
  public void setRole(String role) { this.role = role; }
  public Integer getDesk() { return desk; }
  public void setDesk(Integer desk) { this.desk = desk; }
}
