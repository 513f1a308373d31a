package library;

import static org.springframework.security.config.Customizer.withDefaults;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Profile;
import org.springframework.core.env.Environment;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.csrf.CookieCsrfTokenRepository;
import org.springframework.security.web.csrf.CsrfTokenRequestAttributeHandler;

/** Puts every URL behind Spring Security's own login page. */
@Configuration
@Profile("login")
class Login {
  @Bean
  SecurityFilterChain formLogin(HttpSecurity http, Environment environment) throws Exception {
    http.authorizeHttpRequests(requests -> requests.anyRequest().authenticated()).formLogin(withDefaults());
    if (environment.matchesProfiles("csrf-cookie")) {
      var handler = new CsrfTokenRequestAttributeHandler();
      // With no attribute name the token is loaded for each request, so the cookie is set again after a login.
      handler.setCsrfRequestAttributeName(null);
      http.csrf(csrf -> csrf
          .csrfTokenRepository(CookieCsrfTokenRepository.withHttpOnlyFalse())
          .csrfTokenRequestHandler(handler));
    }
    return http.build();
  }
}
