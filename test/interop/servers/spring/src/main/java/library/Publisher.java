package library;

import jakarta.persistence.Embeddable;

@Embeddable
public class Publisher {
  private String house;
  private String city;

  public String getHouse() { return house; }
  public void setHouse(String house) { this.house = house; }
  public String getCity() { return city; }
  public void setCity(String city) { this.city = city; }
}
