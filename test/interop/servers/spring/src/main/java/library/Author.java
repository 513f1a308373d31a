package library;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;

@Entity
public class Author {
  @Id @GeneratedValue private Long id;
  private String name;

  public String getName() { return name; }
  public void setName(String name) { this.name = name; }
}
