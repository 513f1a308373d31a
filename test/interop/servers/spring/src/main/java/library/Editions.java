package library;

import org.springframework.context.annotation.Profile;
import org.springframework.data.jpa.repository.JpaRepository;

@Profile("editions")
public interface Editions extends JpaRepository<Edition, Long> {}
