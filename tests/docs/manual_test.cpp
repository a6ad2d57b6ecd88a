// The manual says what the library does, and its samples are code that runs.
#include <filesystem>
#include <sstream>

#include "fixtures/algorithms.hpp"
#include "fixtures/generated.hpp"

namespace {

using namespace fixtures;
namespace fs = std::filesystem;

std::vector<fs::path> files_under(const fs::path& folder) {
  std::vector<fs::path> files;
  for (const auto& entry : fs::recursive_directory_iterator(folder)) {
    if (entry.is_regular_file()) files.push_back(entry.path());
  }
  return files;
}

std::vector<fs::path> pages() {
  std::vector<fs::path> all = files_under("docs");
  std::erase_if(all, [](const fs::path& path) { return path.extension() != ".md"; });
  all.emplace_back("README.md");
  return all;
}

std::string without_indents(const std::string& text) {
  std::istringstream lines(text);
  std::string out;
  for (std::string line; std::getline(lines >> std::ws, line);) out += line + "\n";
  return out;
}

// A shell sample must be in one of the scripts that the checks run, and any other in an example.
TEST(Manual, EverySampleIsAnExcerptOfSomethingThatRuns) {
  std::string examples;
  std::string scripts = read_file(".ci/run");
  for (const fs::path& path : files_under("examples")) examples += without_indents(read_file(path));
  for (const fs::path& path : files_under("tests")) scripts += path.filename() == "run" ? read_file(path) : "";
  int samples = 0;
  for (const fs::path& page : pages()) {
    const std::string text = read_file(page);
    for (std::size_t fence = text.find("```"); fence != std::string::npos; ++samples) {
      const std::size_t begin = text.find('\n', fence) + 1;
      const std::size_t end = text.find("```", begin);
      const std::string language = text.substr(fence + 3, begin - fence - 4);
      const std::string sample = without_indents(text.substr(begin, end - begin));
      std::istringstream lines(sample);
      for (std::string line; language == "sh" && std::getline(lines, line);) {
        const std::string command = line.substr(0, line.find("  "));
        EXPECT_NE(scripts.find(command), std::string::npos) << page << ": " << command;
      }
      EXPECT_TRUE(language == "sh" || language == "text" || examples.find(sample) != std::string::npos) << page << ":\n"
                                                                                                        << sample;
      fence = text.find("```", end + 3);
    }
  }
  EXPECT_GT(samples, 1);
}

// A lambda in a sample looks like a link.
std::string without_samples(const std::string& text) {
  std::istringstream lines(text);
  std::string out;
  bool is_sample = false;
  for (std::string line; std::getline(lines, line);) {
    if (line.find("```") != std::string::npos) is_sample = !is_sample;
    if (!is_sample) out += line + "\n";
  }
  return out;
}

TEST(Manual, EveryLinkLeadsToAFileAndTheReadmeToEveryPage) {
  for (const fs::path& page : pages()) {
    const std::string text = without_samples(read_file(page));
    for (std::size_t link = text.find("]("); link != std::string::npos; link = text.find("](", link + 2)) {
      const std::string target = text.substr(link + 2, text.find_first_of("#)", link) - link - 2);
      EXPECT_TRUE(target.starts_with("http") || fs::exists(page.parent_path() / target)) << page << ": " << target;
    }
    EXPECT_TRUE(page == "README.md" || read_file("README.md").find(page.string()) != std::string::npos) << page;
  }
}

std::string cell(const std::string& text) {
  std::string out = " ";
  for (const char c : text) out += c == '|' ? "\\|" : std::string(1, c);
  return out + " |";
}

std::vector<std::string> rows_for(const std::string& algorithm) {
  std::vector<std::string> rows;
  const char* name = nullptr;
  const char* help = nullptr;
  int64_t count = 0;
  ok(rmopt_option_count(algorithm.c_str(), &count));
  for (int64_t i = 0; i < count; ++i) {
    static constexpr const char* kTypes[] = {"real", "int", "string"};
    const char* initial = nullptr;
    const char* range = nullptr;
    int32_t type = 0;
    ok(rmopt_option_at(algorithm.c_str(), i, &name, &type, &initial, &range, &help));
    rows.push_back(std::string("| `") + name + "` |" + cell(kTypes[type]) + cell(initial) + cell(range) + cell(help));
  }
  ok(rmopt_statistic_count(algorithm.c_str(), &count));
  for (int64_t i = 0; i < count; ++i) {
    ok(rmopt_statistic_at(algorithm.c_str(), i, &name, &help));
    rows.push_back(std::string("| `") + name + "` | statistic | | |" + cell(help));
  }
  return rows;
}

TEST(Manual, TheOptionsPageIsUpToDate) {
  const std::string head = "| Name | Type | Default | Range | Meaning |\n|---|---|---|---|---|\n";
  const std::vector<std::string> common = rows_for("auto");
  std::string page = read_file("docs/options.md");
  page = page.substr(0, page.find("## ")) + "## Every algorithm\n\n" + head;
  for (const std::string& row : common) page += row + "\n";
  const std::vector<std::string> algorithms = algorithm_names();
  for (int64_t i = 0; i < std::ssize(algorithms); ++i) {
    if (algorithms[i] == "auto") continue;
    const char* help = nullptr;
    ok(rmopt_algorithm_at(i, nullptr, &help));
    page += "\n## " + algorithms[i] + "\n\n" + help + "\n\n" + head;
    for (const std::string& row : rows_for(algorithms[i])) {
      if (std::find(common.begin(), common.end(), row) == common.end()) page += row + "\n";
    }
  }
  EXPECT_TRUE(is_up_to_date("docs/options.md", page));
}

}  // namespace
