// The runner for RE2; runner.go describes what it does.
#include <re2/re2.h>

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <vector>

using Clock = std::chrono::steady_clock;

template <class F>
long long best(std::chrono::milliseconds limit, F run) {
	auto start = Clock::now();
	auto best = Clock::duration::max();
	do {
		auto before = Clock::now();
		run();
		best = std::min(best, Clock::now() - before);
	} while (Clock::now() - start < limit);
	return std::chrono::nanoseconds(best).count();
}

int main(int, char **args) {
	std::string model = args[1], text(std::filesystem::file_size(args[2]), 0);
	std::ifstream(args[2], std::ios::binary).read(text.data(), text.size());
	std::chrono::milliseconds limit(std::stoi(args[4]));
	std::vector<re2::StringPiece> lines;
	for (size_t at = 0; model == "lines" && at <= text.size();) {
		size_t end = std::min(text.find('\n', at), text.size());
		lines.emplace_back(text.data() + at, end - at);
		at = end + 1;
	}
	RE2::Options options;
	options.set_longest_match(true);
	options.set_max_mem(64 << 20);
	auto compile = best(limit / 10, [&] { RE2 re(args[3], options); });
	RE2 re(args[3], options);
	std::vector<re2::StringPiece> groups(model == "groups" ? 1 + re.NumberOfCapturingGroups() : 1);
	size_t sum = 0;
	auto search = best(limit, [&] {
		sum = 0;
		for (auto line : lines)
			sum += RE2::PartialMatch(line, re);
		for (size_t at = 0; model != "lines" && at <= text.size() &&
		     re.Match(text, at, text.size(), RE2::UNANCHORED, groups.data(), groups.size());) {
			for (auto group : groups)
				sum += group.size();
			at = groups[0].data() - text.data() + std::max<size_t>(groups[0].size(), 1);
		}
	});
	std::cout << sum << " " << search << " " << compile << "\n";
}
